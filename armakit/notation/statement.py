"""What a text says, with its names spelled out and its values put in."""

import re
from dataclasses import dataclass

import sympy as sp

from .clauses import Clauses, Facts
from .expressions import EXAMPLE, SIGMA2, B, Expressions, T, name_of, series_in
from .lags import mark_series
from .model_names import ModelName, take_name
from .shorthand import write_out
from .tokens import Tokens

NOISE_LETTERS = "wεeauvzηνξ"
_MAX_LETTERS = 30
_LEVELS = {"mu": "mean"} | dict.fromkeys(["c", "alpha", "delta", "phi0", "theta0"], "constant")


@dataclass
class Reading:
    """The equations of a text, as pairs of sides, and what it says of their letters."""

    tokens: Tokens
    expressions: Expressions
    facts: Facts
    name: ModelName | None  # if there is no equation but the name's
    starts: dict[str, tuple[int, sp.Expr]]  # x_0 = 2 is {"x": (0, 2)}

    @property
    def equations(self) -> list[tuple[sp.Expr, sp.Expr]]:
        return self.facts.equations

    def stated(self, word: str, letter: str) -> sp.Expr | None:
        """Return the mean or the variance that the text gives to a noise."""
        owners = [name_of(letter), "noise", *[""] * (word == "variance")]
        known = (self.facts.stated.get((word, owner)) for owner in owners)
        return next((value for value in known if value is not None), None)


def read(text: str, variance: sp.Symbol = SIGMA2) -> Reading:
    """Read an equation or a model's name, and its clauses. A lone σ_w² becomes `variance`.

    >>> read("Xt = φXt−1 + Zt, where φ = 0.5").equations
    [(X(t), X(t - 1)/2 + Z(t))]
    """
    tokens = Tokens(text)
    name = take_name(tokens)
    write_out(tokens)
    expressions = Expressions(tokens, mark_series(tokens))
    try:
        facts = Clauses(expressions).read()
    except RecursionError:
        raise tokens.error("This is nested too deeply.") from None
    if facts.equations:
        name = None
    elif name or any(token.symbol in ("white", "normal") for token in tokens.items):
        name = name or ModelName({}, 0, 0)
        _spell_out(name, facts, expressions)
    else:
        raise tokens.error(f"Give an equation, {EXAMPLE}, or a name such as ARMA(1,1).", 0)
    reading = Reading(tokens, expressions, facts, name, {})
    _put_values_in(reading, variance)
    return reading


def read_value(text: str) -> sp.Expr:
    """Read a number or a formula with no series in it.

    >>> read_value("θ/(1 + θ^2)"), read_value("-19/44")
    (theta/(theta**2 + 1), -19/44)
    """
    tokens = Tokens(text)
    try:
        value = Expressions(tokens).sum()
    except RecursionError:
        raise tokens.error("This is nested too deeply.") from None
    if tokens.next.symbol:
        raise tokens.error("One number or formula should end here.")
    return value.xreplace(_one_sigma(value.free_symbols))


def read_condition(text: str) -> sp.Basic:
    """Read strict inequalities, joined by commas or "and".

    >>> read_condition("|a| < 1 and 0 < b < 2")
    (0 < b) & (b < 2) & (Abs(a) < 1)
    """
    tokens = Tokens(text)
    expressions, parts = Expressions(tokens), []
    relations = {"<": sp.Lt, ">": sp.Gt, "≠": sp.Ne}

    def side() -> sp.Expr:
        is_size, value = tokens.skip("|"), expressions.sum()
        if is_size:
            tokens.expect("|", "A | should come here.")
        return sp.Abs(value) if is_size else value

    while tokens.next.symbol:
        left = side()
        if tokens.next.symbol not in relations or re.search(r"[≤≥]|[<>]=|\\[lg]e", text):
            raise tokens.error("A strict inequality should come here, as in |φ| < 1.")
        while sign := tokens.skip(*relations):
            parts.append(relations[sign](left, left := side()))
        while tokens.skip(","):
            pass
    return sp.And(*parts)


def _spell_out(name: ModelName, facts: Facts, expressions: Expressions) -> None:
    tokens, period = expressions.tokens, facts.stated.get(("period", ""))
    if period is not None and period.is_Integer:
        name.period = int(period)
        if not name.orders.keys() & set("PDQ"):  # AR(1) with period 12
            name.orders = {key.upper(): order for key, order in name.orders.items()}
    if ("constant", "") in facts.stated and re.search(r"\bs?(ar|ma)\d.*intercept", tokens.text):
        place = facts.places["constant", ""]
        raise tokens.two_readings("the mean, which R calls so", "the constant", place)
    if ("variance", "") in facts.stated and name.orders:
        place = facts.places["variance", ""]
        raise tokens.two_readings("the noise variance", "the variance of the series", place)
    facts.equations.append(name.equation(tokens))
    _match_letters(facts, tokens)
    for key in list(facts.stated):  # the name's noise is w, whatever the text calls it
        if key[1] and key[1].lower() not in "xy":
            facts.stated[key[0], "noise"] = facts.stated.pop(key)
    expressions.series = {"x": name.place, "w": name.place}


def _match_letters(facts: Facts, tokens: Tokens) -> None:
    """Give a name's letters the values of another book's letters, or of unnamed coefficients."""
    own = set(map(_stem, sp.Tuple(*facts.equations).free_symbols - {B, T}))
    unset = own - set(map(_stem, facts.values))
    for letter in list(facts.values):
        stem = _stem(letter)
        usual = {"a": "phi", "alpha": "phi", "rho": "phi", "b": "theta", "beta": "theta"}.get(stem)
        if len(own) == 1 and (usual or stem in ("coefficient", "phi", "theta")):
            usual = min(own)
        if usual not in unset or letter.name == f"{stem}0":
            continue
        if letter.name == "alpha":
            raise tokens.two_readings("the coefficient φ", "the constant c", facts.places[letter])
        new = sp.Symbol(letter.name.replace(stem, usual))
        facts.values[new], facts.places[new] = facts.values.pop(letter), facts.places[letter]


def _stem(letter: sp.Symbol) -> str:
    """Return a letter's name without its number: phi for phi2."""
    return letter.name.rstrip("0123456789")


def _one_sigma(symbols: set[sp.Symbol], variance: sp.Symbol = SIGMA2) -> dict[sp.Symbol, sp.Symbol]:
    """σ_w² is just σ², unless there is a second variance to tell it from."""
    owned = [symbol for symbol in symbols if re.fullmatch(r"sigma2.+", symbol.name)]
    return {owned[0]: variance} if len(owned) == 1 else {}


def _put_values_in(reading: Reading, variance: sp.Symbol) -> None:
    facts, tokens, series = reading.facts, reading.tokens, reading.expressions.series
    sides = [*(side for pair in facts.equations for side in pair), *facts.stated.values()]
    used = sp.Tuple(*sides, *facts.values.values()).free_symbols
    names = {name_of(letter): letter for letter in series}
    names |= dict.fromkeys("XYy", "x") if reading.name else {}
    values = {}
    for symbol, value in facts.values.items():
        place, name = facts.places[symbol], symbol.name
        if symbol == T:
            raise tokens.error(f"Time cannot be given a value. Name a series, {EXAMPLE}.", place)
        stem = _stem(symbol)
        digits = name.removeprefix(stem)
        twin = sp.Symbol(stem if digits == "1" else f"{name}1")  # φ_1 for a lone φ, and back
        if name.startswith("sigma2"):
            values[symbol] = value
            owner = name.removeprefix("sigma2")
            is_known = owner in names and not (reading.name and owner != "x")
            key = "variance", owner if is_known else "noise"
            if symbol not in used:
                if facts.stated.setdefault(key, value) not in (value, SIGMA2):
                    raise tokens.error("Another variance was given earlier.", place)
                facts.places[key], values[SIGMA2] = place, values.get(SIGMA2, value)
        elif symbol in used:
            values[symbol] = value
        elif stem in names and digits:
            reading.starts[names[stem]] = int(digits[:9]), value
        elif twin in used and sp.Symbol(f"{stem}2") not in used:
            values[twin] = value
        elif name in _LEVELS and (reading.name or name == "mu"):
            facts.stated[_LEVELS[name], ""], facts.places[_LEVELS[name], ""] = value, place
        elif not (name in ("n", "N", "T") and value.is_Integer):  # the sample size
            raise tokens.error("The model has no such letter to give a value to.", place)

    def filled(value: sp.Expr) -> sp.Expr:
        value = value.xreplace(values).xreplace(values)
        value = value.xreplace(_one_sigma(used - set(values), variance))
        if value.has(sp.zoo, sp.nan, sp.I):
            raise tokens.error("With these values the model divides by zero or is not real.", 0)
        return reading.expressions.bounded(value, 0)

    if any(power.exp.free_symbols & set(values) for power in sp.Tuple(*sides).atoms(sp.Pow)):
        raise tokens.error("Write each power as a number.", 0)
    facts.equations = [(filled(left), filled(right)) for left, right in facts.equations]
    facts.stated = {key: filled(value) for key, value in facts.stated.items()}
    _require_sense(reading)


def _require_sense(reading: Reading) -> None:
    whole, error = sp.Tuple(*reading.equations), reading.tokens.error
    letters = whole.free_symbols - {B, T}
    for letter in sorted(letters, key=str):
        if letter.name.endswith("(B)"):
            reason = "Spell this polynomial out, as in (1 - 0.5B)x_t, or add φ(B) = 1 - 0.5B."
            raise error(reason, reading.expressions.letters.get(letter, 0))
        square, place = sp.Symbol(f"{letter}2"), reading.expressions.letters.get(letter, 0)
        place = reading.expressions.letters.get(square, place)
        if square in letters and "_" not in reading.tokens.text:  # as a PDF flattens it
            raise reading.tokens.two_readings(f"{letter}^2", f"{letter}_2", place)
    if len(letters) > _MAX_LETTERS:
        raise error(f"A model may have {_MAX_LETTERS} letters. Give numbers to some.", 0)
    if not all(series_in(left - right) for left, right in reading.equations):
        raise error(f"An equation needs a series with its time, {EXAMPLE}.", 0)
