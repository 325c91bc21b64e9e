//! The canonical haemodynamic response of SPM: h(t) = g(t; 6) − g(t; 16) / 6 from 0 to 32 s, where g
//! is the gamma density with that shape and a scale of 1 s.

const LENGTH: f64 = 32.0;

/// The gamma density and distribution function of a whole shape, which are terms and sums of e⁻ᵗ tᵏ / k!.
fn gamma(shape: u32, t: f64) -> [f64; 2] {
    let (mut term, mut sum) = (libm::exp(-t), 0.0);
    for k in 1..shape {
        sum += term;
        term *= t / f64::from(k);
    }
    [term, 1.0 - sum - term]
}

/// h and its integral from 0.
fn unscaled(t: f64) -> [f64; 2] {
    let (peak, dip) = (gamma(6, t), gamma(16, t));
    [0, 1].map(|k| peak[k] - dip[k] / 6.0)
}

/// h, scaled to an integral of 1.
pub fn response(t: f64) -> f64 {
    if (0.0..=LENGTH).contains(&t) {
        unscaled(t)[0] / unscaled(LENGTH)[1]
    } else {
        0.0
    }
}

/// The response, `t` after its onset, to an event that lasts `duration`. It is exact, and an event
/// without duration is an impulse.
pub fn to_event(t: f64, duration: f64) -> f64 {
    let integral = |t: f64| {
        if t <= 0.0 {
            0.0
        } else if t >= LENGTH {
            1.0
        } else {
            unscaled(t)[1] / unscaled(LENGTH)[1]
        }
    };
    if duration == 0.0 {
        response(t)
    } else {
        integral(t) - integral(t - duration)
    }
}

/// h at 0, one step, two steps and so on, scaled to a sum of 1.
pub fn sampled(step: f64) -> Vec<f64> {
    let values: Vec<f64> = (0..=(LENGTH / step) as u32)
        .map(|k| response(f64::from(k) * step))
        .collect();
    let sum: f64 = values.iter().sum();
    values.iter().map(|value| value / sum).collect()
}

/// The causal convolution, cut to the series' length.
pub fn convolve(series: &[f64], response: &[f64]) -> Vec<f64> {
    let mut result = vec![0.0; series.len()];
    response
        .iter()
        .take(series.len())
        .enumerate()
        .for_each(|(lag, &weight)| super::linalg::add_scaled(&mut result[lag..], weight, series));
    result
}
