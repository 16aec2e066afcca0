"""Read an ARMA model from text: exactly for the tutor, and in floats for `ARMA.parse`."""

import math

import sympy as sp

from ..arguments import MAX_ORDER
from .expressions import EXAMPLE, SIGMA2, B, T, name_of, series_in
from .lags import TOO_LONG
from .process import Process
from .statement import NOISE_LETTERS, Reading, read
from .typesetting import GREEK

_BARE_NOISE = sp.symbols("epsilon e u w")
Lags = dict[int, sp.Expr]  # the coefficient at each lag; never a zero


def parse(text: str) -> tuple[list[float], list[float], float, float]:
    """Return φ₁, …, φ_p; θ₁, …, θ_q; the intercept α; and σ², which is 1 unless stated.

    >>> parse("(1 - 0.5B)(y_t - 10) = 2ε_t - ε_{t-1}")
    ([0.5], [-0.5], 5.0, 4.0)
    """
    reading = read(text)
    process, error = process_of(reading), reading.tokens.error

    def real(value: sp.Expr) -> float:
        for letter in sorted(value.free_symbols, key=str):
            reason = f"Put in the value of {letter}. Only ak.steps can keep it as a letter."
            raise error(reason, reading.expressions.letters.get(letter, 0))
        number = float(value.evalf(30))
        if value != 0 and not 0 < abs(number) < math.inf:
            raise error(f"{value.evalf(2)} is beyond floating point. Rescale it.", 0)
        return number

    ar, ma = ([real(c) for c in part] for part in (process.ar, process.ma))
    sigma2 = real(process.sigma2.subs(SIGMA2, 1))
    if sigma2 <= 0:
        place = max(0, reading.tokens.text.rfind("-"))
        raise error("The noise variance must be a positive number.", place)
    return ar, ma, real(process.intercept), sigma2


def process_of(
    reading: Reading, sigma2: sp.Expr | None = None, unstated: sp.Expr = SIGMA2
) -> Process:
    """Put an equation into the standard form. `sigma2` is the variance of its noise letter.

    The equation is divided through so that the latest value and the latest shock each have
    coefficient 1, which rescales the variance.
    """
    error, places = reading.tokens.error, reading.expressions.series
    parts, constant = _linear_parts(reading)
    series, noise = _roles(reading, parts)
    x, notes = parts[series], [*reading.tokens.notes]
    now = min(x)
    if noise in parts and places[noise] < places[series]:
        notes.append(f"The series is taken to be ${series}$, and the noise ${noise}$.")
    if noise not in parts and (bare := [e for e in _BARE_NOISE if constant.diff(e) != 0]):
        noise = GREEK.get(bare[0].name, bare[0].name)  # a noise whose time is left off
        parts[noise], constant = {now: constant.diff(bare[0])}, constant.subs(bare[0], 0)
    if noise not in parts:
        parts[noise] = {now: -x[now]}
        notes.append("The equation has no noise term, so one is added.")
    w = parts[noise]
    if series in reading.starts:
        notes.append("The starting value plays no part here: `ak.steps.moments` allows for it.")
    if reading.name and len(w) > 1:
        notes.append("MA terms are added, as in R. If your book subtracts them, give the equation.")
    shock = min(w)
    if shock < now and (len(x) > 1 or len(w) == 1):  # but a two-sided moving average is fine
        raise error(
            f"The noise {noise} is later than every value of {series}. "
            f"Is {series}_{reading.expressions.time} missing, or a pair of brackets?",
            places[noise],
        )
    if max(max(x) - now, max(w) - shock) > MAX_ORDER:
        raise error(TOO_LONG, 0)
    ar = tuple(_ratio(-x.get(k, 0), x[now]) for k in range(now + 1, max(x) + 1))
    ma = tuple(_ratio(w.get(k, 0), w[shock]) for k in range(shock + 1, max(w) + 1))
    scale = _ratio(-w[shock], x[now])
    constant += (reading.stated("mean", noise) or 0) * sum(w.values())
    if reading.stated("mean", noise):
        notes.append("The mean of the noise is moved into the constant.")
    renamed = noise if (scale, shock) == (1, now) else next(c for c in "wεu" if c not in parts)
    variance = noise_variance(reading, noise, sigma2, sp.S.One if scale.has(SIGMA2) else unstated)
    return Process(
        ar,
        ma,
        _intercept(reading, series, _ratio(-constant, x[now]), 1 - sp.Add(*ar)),
        variance * scale**2,
        series,
        renamed,
        reading.expressions.time,
        noise,
        scale,
        shock - now,
        reading.name.period if reading.name else 0,
        frozenset(reading.facts.large),
        tuple(notes),
    )


def noise_variance(
    reading: Reading, noise: str, given: sp.Expr | None, unstated: sp.Expr
) -> sp.Expr:
    """Choose between the variance in the text, that `given` beside it, and a letter."""
    stated = reading.stated("variance", noise)
    if given is not None and stated is not None and stated.is_number and stated != given:
        raise ValueError(f"The text gives the noise variance as {stated}, and sigma2= as {given}.")
    return next(value for value in (given, stated, unstated) if value is not None)


def _ratio(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    value = top / bottom
    return (
        value if value.is_Rational else sp.expand(value) if bottom.is_number else sp.cancel(value)
    )


def _linear_parts(reading: Reading) -> tuple[dict[str, Lags], sp.Expr]:
    """Write the equation as Σ polynomial(B) × series + constant = 0."""
    error, places = reading.tokens.error, reading.expressions.series
    if reading.expressions.nonlinear:
        raise reading.expressions.nonlinear
    terms = series_in(sp.Tuple(*reading.equations))
    unknowns = {letter: sp.Dummy() for letter in places}
    backshifts = {term: unknowns[term.name] * B ** (T - term.args[0]) for term in terms}
    (whole, *others) = ((left - right).xreplace(backshifts) for left, right in reading.equations)
    if len(others) > 1:
        raise error("Give one equation, or two that share a series.", 0)
    for other in others:  # as in y_t = 5 + x_t, where x_t = 0.5 x_{t-1} + w_t
        shared = [u for u in unknowns.values() if whole.has(u) and other.has(u)]
        if len(shared) != 1 or sum(map(other.has, unknowns.values())) < 2:
            raise error("Two equations must share one series. For a sum, use ak.steps.add.", 0)
        whole = whole * other.diff(shared[0]) - other * whole.diff(shared[0])
        whole = whole.subs(shared[0], 0)
    if whole.has(T):
        reason = "This depends on time, as no ARMA model does. ak.steps.moments takes trends."
        raise error(reason, reading.expressions.letters.get(T, 0))
    divisors = {p.base for p in whole.atoms(sp.Pow) if p.exp.is_negative and p.base.has(B)}
    if divisors - {B}:
        whole = sp.fraction(sp.together(whole))[0]
    parts = {
        letter: _by_lag(whole.diff(unknown))
        for letter, unknown in unknowns.items()
        if whole.has(unknown)
    }
    for letter in (term.name for term in terms):
        if not parts.get(letter) and (letter in parts or not others):
            raise error(f"The terms in {letter} come to zero.", places[letter])
    constant = _by_lag(whole.xreplace(dict.fromkeys(unknowns.values(), sp.S.Zero)))
    return parts, sp.Add(*constant.values())


def _by_lag(operator: sp.Expr) -> Lags:
    if operator.free_symbols == {B} and operator.is_polynomial(B):
        return {k: c for (k,), c in sp.poly(operator, B).terms() if c != 0}  # the quick way
    lags: Lags = {}
    for term in sp.Add.make_args(sp.expand(operator)):
        coefficient, lag = term.as_coeff_exponent(B)
        lags[int(lag)] = lags.get(int(lag), 0) + coefficient
    return {lag: c for lag, c in lags.items() if sp.cancel(c) != 0}


def _roles(reading: Reading, parts: dict[str, Lags]) -> tuple[str, str]:
    """Tell which letter is the series and which the noise.

    The series comes first, unless the variance is given for that letter or custom makes it the
    noise, as in ``w_t = x_t - 0.5 x_{t-1}``.
    """
    error, places = reading.tokens.error, reading.expressions.series
    if not parts:
        raise error(f"The equation needs a series, {EXAMPLE}.", 0)
    first, second, *more = [*parts, "e" if "w" in parts else "w"][: max(2, len(parts))]
    if more:
        reason = (
            f"{more[0]} is a third series, after {first} and {second}. An ARMA equation has one "
            "series and one noise. ak.steps.moments and ak.steps.add take two noises."
        )
        raise error(reason, places[more[0]])
    one, other = first.lower(), second.lower()
    named = {owner for word, owner in reading.facts.stated if word == "variance"}
    is_swapped = second in parts and (
        (one in NOISE_LETTERS and other in "xy")
        or (one, other) == ("a", "z")  # Box and Jenkins's letters
        or (one in "wεe" and other not in NOISE_LETTERS and len(parts[first]) == 1)
    )
    if name_of(second) in named:
        is_swapped = False
    elif name_of(first) in named and second in parts:
        is_swapped = one not in "xy" or other not in NOISE_LETTERS
    series, noise = (second, first) if is_swapped else (first, second)
    for key in (("variance", owner) for owner in named - {name_of(noise), "noise", ""}):
        if second in parts or key[1] == name_of(series):
            reason = f"Give the variance of the noise, {noise}. That of {series} follows from it."
            raise error(reason, reading.facts.places.get(key, 0))
        reading.facts.stated["variance", "noise"] = reading.facts.stated[key]
    return series, noise


def _intercept(reading: Reading, series: str, written: sp.Expr, phi_at_one: sp.Expr) -> sp.Expr:
    """Allow for a mean, a drift or a constant that is given in words."""
    if reading.name:  # a mean or a drift is that of the differenced series
        phi_at_one = sp.cancel(phi_at_one) or _undifferenced(reading)
    for (word, owner), value in reading.facts.stated.items():
        is_about_series = owner in ("", name_of(series)) or (reading.name and owner in "XYy")
        if word in ("mean", "drift", "constant") and is_about_series and (value != 0 or owner):
            implied = sp.expand(value if word == "constant" else value * phi_at_one)
            if written != 0 and sp.expand(written - implied) != 0:
                reason = f"The equation has a constant of its own, which does not give this {word}."
                raise reading.tokens.error(reason, reading.facts.places.get((word, owner), 0))
            if phi_at_one == 0 and word != "constant":
                raise reading.tokens.error(f"Write the {word} into the equation.", 0)
            written = implied
    return written


def _undifferenced(reading: Reading) -> sp.Expr:
    """Return φ(1) for the AR operator of a name, without its differences."""
    assert reading.name
    differences = reading.name.polynomials(reading.tokens)[1]
    operator = reading.equations[0][0] / sp.Function("x")(T)
    return sp.cancel(operator / differences).subs(B, 1)
