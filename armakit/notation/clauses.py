"""Read what is said beside an equation: the law of the noise, values for letters, a start."""

import itertools
import re
from dataclasses import dataclass, field

import sympy as sp

from .expressions import Expressions, name_of, series_in
from .tokens import CLOSING

_UNKNOWN = (
    "This is not understood. After the equation may come the noise, as in w_t ~ WN(0, 4) or "
    "σ² = 4, and values, as in φ = 0.6 or x_0 = 0."
)
_STRAYS = {"=": "An equation has one =."} | dict.fromkeys(")]}", "This bracket was never opened.")
_FAMILIES = {"white": "", "normal": "normal", "uniform": "uniform", "N": "normal", "U": "uniform"}
_MOMENTS = {"V": "variance", "D": "variance", "E": "mean"}
_PROPERTIES = ("variance", "deviation", "mean", "constant", "drift", "period")


@dataclass
class Facts:
    """What the clauses say.

    `stated` is keyed by a property and its owner: ("variance", "w"), ("mean", "x"). The owner is
    "noise" for any noise, and "" where the text names none.
    """

    equations: list[tuple[sp.Expr, sp.Expr]] = field(default_factory=list)
    stated: dict[tuple[str, str], sp.Expr] = field(default_factory=dict)
    families: dict[str, str] = field(default_factory=dict)
    values: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    large: set[sp.Symbol] = field(default_factory=set)  # said to be above 1 in size
    places: dict[object, int] = field(default_factory=dict)


class Clauses:
    """Reads clauses to the end of the text. The equation is one of them."""

    def __init__(self, expressions: Expressions) -> None:
        self.expressions, self.tokens = expressions, expressions.tokens
        self.facts = Facts()
        self._owners: list[str] = []  # the letters that the sentence is about
        self._described = False

    def read(self) -> Facts:
        """Read every clause."""
        tokens = self.tokens
        while (token := tokens.next).symbol:
            follows = tokens.ahead(1)
            is_article = token.symbol == "a" and token.lag is None and follows.is_word
            if token.symbol in (",", "filler", "~") or is_article:
                tokens.take()
            elif token.symbol == "noise":
                self._owners = self._owners or [tokens.next.symbol]
                tokens.take()
            elif token.symbol == "constant" and self._owners and follows.symbol in ("", ","):
                self._owners = []  # "φ is a constant" adds none to the equation
                tokens.take()
            elif token.symbol == "coefficients":
                self._coefficients()
            elif token.symbol in _FAMILIES and (token.is_word or follows.symbol in ("(", "[")):
                self._law(_FAMILIES[tokens.take().symbol])
            elif tokens.ahead(-1).symbol == "~" and token.symbol == "(":
                self._law("")
            elif token.symbol == self.expressions.time and token.lag is None:
                self._skip_times()
            elif not self._inequality():
                self._statement()
        return self.facts

    def _law(self, family: str) -> None:
        tokens, place = self.tokens, self.tokens.next.place
        self._owners, self._described = self._owners or ["noise"], True
        if family:
            self.facts.families |= dict.fromkeys(map(name_of, self._owners), family)
        if tokens.next.symbol in ("(", "[") and (bracket := tokens.take().symbol):
            mean = self._chain(self._value())
            if not tokens.skip(","):
                if family or mean.is_number:
                    raise tokens.error("Give the mean and then the variance, as in WN(0, 4).")
                mean, variance = sp.S.Zero, mean  # WN(σ²)
            elif tokens.skip("deviation") and tokens.skip("="):
                variance = self._squared(self._value(), place)
            else:
                variance = self._value()
                is_deviation = variance.is_Pow and variance.exp == sp.S.Half  # N(0, σ = 3)
                is_deviation &= tokens.next.symbol == "=" or str(variance).startswith("sqrt(sigma")
                variance = self._chain(variance) ** (2 if is_deviation else 1)
            if not tokens.skip(")", "]"):  # an interval may be half open
                raise tokens.error(f"A {CLOSING[bracket]} should come here.")
            if family == "uniform":
                mean, variance = (mean + variance) / 2, (variance - mean) ** 2 / 12
            self._state("mean", self._owners, mean, place)
            self._state("variance", self._owners, variance, place)

    def _coefficients(self) -> None:
        """Read "coefficients 0.5 and 0.3", which a model's name gives letters to."""
        tokens, place = self.tokens, self.tokens.take().place
        values = [self._value()]
        while tokens.next.symbol == "," and (
            tokens.ahead(1).is_number or tokens.ahead(1).symbol == "-"
        ):
            tokens.take()
            values.append(self._value())
        self._give(sp.Symbol("coefficient"), sp.Tuple(*values), place)

    def _skip_times(self) -> None:
        """Pass over t = 0, ±1, … and its kind."""
        tokens = self.tokens
        tokens.take()
        while tokens.next.is_number or (
            tokens.next.symbol in (*"=<>,±+-…{}()ZNTn", "filler") and tokens.next.lag is None
        ):
            if tokens.ahead(1).lag is not None and tokens.next.symbol in CLOSING:
                break
            tokens.take()

    def _inequality(self) -> bool:
        """Pass over |φ| < 1, which the working assumes anyway, and note |φ| > 1."""
        tokens, text, count = self.tokens, "", 0
        while (token := tokens.ahead(count)).symbol not in ("", ",", "=") and not token.is_word:
            if token.lag is not None or count > 40:
                return False
            text, count = text + token.symbol, count + 1
        if not re.search("[<>≠]", text):
            return False
        if re.search("[<>≠]", text[0]):
            raise tokens.error(_UNKNOWN)
        end = tokens.position + count
        if found := re.fullmatch(r"(1<|-1>)?\|?[^<>]+?(?(1)|(?:>1|<-1))", text):
            tokens.position += len(found[1] or "")
            tokens.skip("|")
            self.facts.large |= self._value().free_symbols
        tokens.position = end
        return True

    def _statement(self) -> None:
        tokens, place = self.tokens, self.tokens.next.place
        if tokens.next.symbol in _PROPERTIES or self._is_moment():
            self._property()
            return
        if tokens.next.is_word or tokens.next.symbol in ("=", *CLOSING.values()):
            raise tokens.error(_STRAYS.get(tokens.next.symbol, _UNKNOWN))
        left = self.expressions.sum()
        is_letter = (left.base if left.is_Pow else left).is_Symbol
        if tokens.next.symbol == "=" and not is_letter:
            self._equation(left)
        elif tokens.next.symbol == "=" or (left.is_Symbol and self._is_given_in_words()):
            self._chain(left, place)
        elif (left.is_Symbol or left in series_in(left)) and tokens.next.symbol:
            if self._described:
                self._owners, self._described = [], False
            self._owners = [*(each for each in self._owners if each != "noise"), left.name]
        elif tokens.next.symbol not in CLOSING.values():
            missing = "An = should come here, as in x_t = 0.5 x_{t-1} + w_t."
            raise tokens.error(_UNKNOWN, place) if self.facts.equations else tokens.error(missing)

    def _is_given_in_words(self) -> bool:
        """Pass to the last word of "is equal to", if a number follows it."""
        count = next(k for k in itertools.count() if self.tokens.ahead(k).symbol != "filler")
        if is_given := count > 0 and self.tokens.ahead(count).is_number:
            self.tokens.position += count - 1
        return is_given

    def _equation(self, left: sp.Expr) -> None:
        place = self.tokens.take().place
        right = self.expressions.sum()
        self.expressions.require_series([left, right], place)
        self.facts.equations.append((left, right))
        self._owners = []

    def _is_moment(self) -> bool:
        token, follows = self.tokens.next, self.tokens.ahead(1)
        return token.symbol in _MOMENTS and token.lag is None and follows.symbol in CLOSING

    def _property(self) -> None:
        """Read Var(w_t) = 4, E(w_t²) = 4, "variance σ² = 4", "mean zero" or "with drift"."""
        tokens = self.tokens
        word, place = tokens.next.symbol, tokens.take().place
        word, owners = _MOMENTS.get(word, word), self._owners or [""]
        while skipped := tokens.skip("filler", "noise", "white"):
            owners = owners if skipped == "filler" else ["noise"]
        if tokens.next.symbol in CLOSING or tokens.next.lag is not None:
            nonlinear, inside = self.expressions.nonlinear, self.expressions.sum()
            self.expressions.nonlinear = nonlinear  # a square here is no part of the equation
            if word == "mean" and inside.is_Pow and inside.exp == 2:
                word, inside = "variance", inside.base
            if not (inside.is_Symbol or inside in series_in(inside)):
                raise tokens.error(_UNKNOWN, place)
            owners = [inside.name]
        while tokens.skip("=", "filler"):
            pass
        self._described = True
        if word in ("constant", "drift", "mean") and tokens.next.symbol in ("", ","):
            value = sp.Symbol("mu" if word == "mean" else "c")
        else:
            first = self._value()
            if owners == [""] and str(first).startswith(("sigma", "sqrt(sigma")):
                owners = ["noise"]
            value = self._chain(first)
        if word == "deviation":
            word, value = "variance", self._squared(value, place)
        self._state(word, owners if word in ("mean", "variance") else [""], value, place)

    def _chain(self, first: sp.Expr, place: int | None = None) -> sp.Expr:
        """Read on through a = b = 4, give each letter the value, and return that."""
        tokens, sides = self.tokens, [first]
        place = tokens.next.place if place is None else place
        while tokens.skip("=") or (self._is_given_in_words() and tokens.take()):
            if tokens.next.symbol == "variance" or self._is_moment():
                self._property()
                sides.append([*self.facts.stated.values()][-1])
            else:
                sides.append(self._values())
        *names, value = sides
        for name in names:
            if name.is_Pow and name.exp == sp.S.Half:  # σ
                self._give(name.base, self._squared(value, place), place)
            else:
                self._give(name, value, place)
        return value

    def _give(self, name: sp.Expr, value: sp.Expr, place: int) -> None:
        if name.is_number and name == value:
            return
        if not name.is_Symbol:
            raise self.tokens.error(_UNKNOWN, place)
        if isinstance(value, sp.Tuple):
            for k, each in enumerate(value, start=1):
                self._give(sp.Symbol(f"{name}{k}"), each, place)
        elif self.facts.values.setdefault(name, value) != value:
            raise self.tokens.error("This letter has been given another value.", place)
        self.facts.places[name] = place

    def _values(self) -> sp.Expr:
        """Read a value, or a list such as (0.5, -0.3)."""
        tokens, start = self.tokens, self.tokens.position
        if bracket := tokens.skip("(", "["):
            values = [self._value()]
            while tokens.skip(","):
                values.append(self._value())
            if len(values) > 1 and tokens.skip(CLOSING[bracket]):
                return sp.Tuple(*values)
        tokens.position = start
        return self._value()

    def _value(self) -> sp.Expr:
        place, value = self.tokens.next.place, self.expressions.sum()
        if series_in(value):
            raise self.tokens.error("A number or a letter should come here.", place)
        return value

    def _squared(self, deviation: sp.Expr, place: int) -> sp.Expr:
        if isinstance(deviation, sp.Tuple) or deviation.is_negative:
            raise self.tokens.error("A standard deviation must be a positive number.", place)
        return deviation**2

    def _state(self, word: str, owners: list[str], value: sp.Expr, place: int) -> None:
        if isinstance(value, sp.Tuple):
            raise self.tokens.error("One number or letter should come here.", place)
        for owner in owners:
            key = word, name_of(owner)
            earlier = self.facts.stated.get(key)
            if earlier is not None and earlier.is_number and earlier != value:
                raise self.tokens.error(f"Another {word} was given earlier.", place)
            self.facts.stated[key], self.facts.places[key] = value, place
