"""Theory and sample functions beside statsmodels. Run: python tests/benchmarks/theory.py"""

import subprocess
import sys
import timeit
import tracemalloc

import numpy as np
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa import stattools
from statsmodels.tsa.arima_process import ArmaProcess

import armakit as ak


def seconds(*calls):
    """Time the calls in turn, so that all meet the same load, and keep the best of each."""
    number = max(1, int(0.03 / min(timeit.repeat(calls[0], number=1, repeat=2))))
    rounds = [[timeit.timeit(call, number=number) for call in calls] for _ in range(7)]
    return np.min(rounds, axis=0) / number


def process(code):
    return lambda: subprocess.run([sys.executable, "-c", code], check=True)


def model():
    return ak.ARMA([0.5, 0.3], [0.4])


def peer():
    return ArmaProcess([1, -0.5, -0.3], [1, 0.4])


def main():
    m, p, rng = model(), peer(), np.random.default_rng(1)
    y, big = m.simulate(1000, seed=1), m.simulate(10**6, seed=1)
    start = "from statsmodels.tsa.arima_process import arma_acf; arma_acf([1, -.5], [1], 21)"
    pairs = {
        "new process, one ACF": (
            process("import armakit; armakit.ARMA([.5]).acf(20)"),
            process(start),
        ),
        "new model, ACF to 40": (lambda: model().acf(40), lambda: peer().acf(41)),
        "new model, ψ to 40": (lambda: model().psi(40), lambda: peer().arma2ma(41)),
        "new model, roots": (lambda: model().ar_roots, lambda: peer().arroots),
        "new model, causal?": (lambda: model().is_causal, lambda: peer().isstationary),
        "ACF to 1,000": (lambda: m.acf(1000), lambda: p.acf(1001)),
        "PACF to 40": (lambda: m.pacf(40), lambda: p.pacf(41)),
        "ψ to 40": (lambda: m.psi(40), lambda: p.arma2ma(41)),
        "π to 40": (lambda: m.pi(40), lambda: p.arma2ar(41)),
        "simulate 1,000": (
            lambda: m.simulate(1000, seed=rng),
            lambda: p.generate_sample(1000, distrvs=rng.standard_normal, burnin=200),
        ),
        "simulate 1,000,000": (lambda: m.simulate(10**6), lambda: p.generate_sample(10**6)),
        "sample ACF, 1,000": (lambda: ak.sample_acf(y, 40), lambda: stattools.acf(y, nlags=40)),
        "sample ACF, 1,000,000": (
            lambda: ak.sample_acf(big, 1000),
            lambda: stattools.acf(big, nlags=1000),
        ),
        "sample PACF, 1,000": (lambda: ak.sample_pacf(y, 40), lambda: stattools.pacf(y, 40)),
        "Ljung-Box, 1,000": (lambda: ak.ljung_box(y, 20), lambda: acorr_ljungbox(y, [20])),
    }
    print(f"{'':24}{'armakit':>12}{'statsmodels':>14}{'times faster':>14}")
    for name, calls in pairs.items():
        ours, theirs = 1000 * seconds(*calls)
        print(f"{name:24}{ours:9.3f} ms{theirs:11.3f} ms{theirs / ours:14.1f}")

    growth = {"sample ACF": lambda n: ak.sample_acf(big[:n], n // 4), "simulate": m.simulate}
    for name, call in growth.items():
        times, peaks = [], []
        for n in (10**5, 10**6):
            times.append(seconds(lambda call=call, n=n: call(n))[0])
            tracemalloc.start()
            call(n)
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        print(
            f"{name}, 100,000 to 1,000,000 values: time × {times[1] / times[0]:.1f}, "
            f"memory × {peaks[1] / peaks[0]:.1f}"
        )


if __name__ == "__main__":
    main()
