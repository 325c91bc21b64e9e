//! The words by which laboratories name their arrays, in the form that
//! [`is_among`](crate::io::names::is_among) reads.

pub const TIME: &str = "t ts time* *time *times *timestamps *timestamp post tt clock sec secs \
                        seconds ms us zeit temps tiempo";
pub const FRAME: &str = "frame frames frameno framenumber sample samples";
pub const POSITION: &str =
    "pos* xy xyz path location loc coords coordinates track* traj* led leds whl centroid";
/// Names that have an x and a y without being the animal's position.
pub const NOT_POSITION: &str = "vel* speed acc* gyr* mag gaze eye pupil rot* quat* target goal \
                                object reward edge* *edges bin bins centers centres lim *lim \
                                tick* *ticks grid map spike* spk* waveform* channel* electrode* \
                                template* v vx dx ax std err* max min";
/// The parts of an animal that stand for its position best.
pub const CENTRAL: &str = "head center centre centroid pos position";
pub const FRONT: &str = "nose snout front anterior";
pub const BACK: [&str; 2] = [
    "back rear neck nape posterior",
    "body tail* spine* center centre",
];
pub const LEFT: &str = "left l leftear earleft lear earl";
pub const RIGHT: &str = "right r rightear earright rear earr";
pub const EAR: &str = "*ear ear* led*";
pub const LED: &str = "led* red green blue big small front back rear";
pub const HEADING: &str = "head heading* hd hdir headdir* headang* yaw azimuth compass* facing";
pub const ANGLE: &str = "dir direction* ang angle* orientation ori theta phi rotation rot";
pub const NOT_HEADING: &str = "vel* speed acc* ahv phase rate* pitch roll move* movement* bearing \
                               goal target tuning curve bin* edge* likelihood score confidence x \
                               y z time* t ts";
pub const SPIKES: &str = "*spike *spikes spike* spk* *spk cell* unit* neuron* cluster* raster*";
pub const COUNTS: &str = "count* nspikes binned";
/// Lists and signals that are saved beside spikes.
pub const OTHER_DATA: &str = "event* reward* lick* trials stim* sync* ttl* ripple* lfp eeg wave* \
                              amp amps amplitude* speed vel* epochs";
/// Columns and fields that are saved beside spike times.
pub const NOT_SPIKES: &str = "trial start* stop* end onset* offset* edge* bin bins centers template* depth* channel* chan \
     ch feature* pc rate* fr x y z xn yn pos position phase* width* height* energy peak* quality \
     isi* id ids uid epoch interval* frame video camera led angle* hd heading group value";
/// Columns that tell cells apart together with a cluster's number.
pub const ELECTRODE: &str = "tetrode* tt shank probe electrode channel";
