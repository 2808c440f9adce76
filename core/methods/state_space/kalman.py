"""Kalman steps on log densities for many parameter draws at once. The draw is always the last axis."""

import numpy as np

from core.methods.arrays import Floats


def weigh_count(mean: Floats, variance: Floats, fish: float | Floats) -> tuple[Floats, Floats, Floats]:
    """Updates a normal log expectation with a Poisson count, by Laplace's method.

    The prior is η ~ N(mean, variance), and the count Poisson(e^η). All arrays broadcast together. Returns:

    - `pull`, such that the new mean is mean + variance × pull;
    - `shrink`, such that the new variance is variance − variance² × shrink;
    - the log probability of the count, less a term that depends on the count alone.
    """
    # At the mode w = variance × expected count solves w + log w = target: a close guess, then one Newton step.
    log_variance = np.log(variance)
    target = mean + variance * fish + log_variance
    soft = np.maximum(target, np.log1p(np.exp(np.minimum(target, 30))))
    guess = soft * (1 - np.log1p(soft) / (2 + soft))
    log_guess = np.log(guess)
    mode = log_guess + (target - guess - log_guess) / (1 + guess) - log_variance
    expected = np.exp(mode)
    sharpening = 1 + variance * expected
    moved = mode - mean
    pull, shrink = moved / variance, expected / sharpening
    log_probability = fish * mode - expected - 0.5 * (moved * pull + np.log(sharpening))
    # The posterior is skewed, so its mean lies below its mode; over years of low counts the gap would add up.
    return pull - 0.5 * variance * shrink / sharpening, shrink, log_probability


def observe(
    mean: Floats, covariance: Floats, parts: tuple[int, int], offset: Floats, error_variance: Floats, fish: float
) -> Floats:
    """Updates a state in place with a count whose log expectation is two of its parts, an offset and an error.

    `mean` is [part, draw], `covariance` [part, part, draw], and the rest [draw]. Returns the count's log probability.
    """
    first, second = parts
    link = covariance[first] + covariance[second]
    pull, shrink, log_probability = weigh_count(
        mean[first] + mean[second] + offset, link[first] + link[second] + error_variance, fish
    )
    mean += link * pull
    covariance -= link[:, None] * (link * shrink)
    return log_probability


def draw_normal(rng: np.random.Generator, mean: Floats, covariance: Floats) -> Floats:
    """Draws one state [part, draw] for each parameter draw, from a covariance [part, part, draw]."""
    # A part that is known exactly, or tied to another, would stop the factorisation.
    root = np.linalg.cholesky(np.moveaxis(covariance, -1, 0) + 1e-9 * np.eye(len(mean)))
    return mean + np.einsum("nij,jn->in", root, rng.standard_normal(mean.shape))
