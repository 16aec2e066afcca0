"""Read an expression into SymPy, by recursive descent. The text is never evaluated.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}
factor  = ["+" | "-"] atom ["^" factor]
atom    = number | letter | series | B | ∇ | bracketed sum | fraction | root | function

A series is a function of time, so that x_{t-1} is ``x(t - 1)``, and B is a symbol.
"""

import math
import re
from fractions import Fraction
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from ..arguments import MAX_ORDER
from .lags import TOO_LONG
from .tokens import CLOSING, FUNCTIONS, OPERATIONS, Token, Tokens
from .typesetting import GREEK

B, T, SIGMA2 = sp.symbols("B t sigma2")
EXAMPLE = "as in x_t = 0.5 x_{t-1} + w_t"
_MAX_TERMS = 1_000
_MAX_TERMS_IN_LETTERS = 150
_MAX_DIGITS = 1_000
_MAX_DEPTH = 30
_MAX_DIVISORS = 6
_DOTS = "Write out every term in place of the dots, or the first three of a geometric series."
_NAMES = {letter: name for name, letter in GREEK.items()}


def name_of(letter: str) -> str:
    """Return the ASCII name of a letter, such as phi for φ."""
    return _NAMES.get(letter, letter)


def series_in(value: sp.Expr) -> set[sp.Expr]:
    """Return the terms such as x(t - 1)."""
    return value.atoms(AppliedUndef)


def _step(earlier: sp.Expr, later: sp.Expr) -> sp.Expr | None:
    """Return the c B^k that turns one term of a series into a more lagged one, if there is one."""
    found = [[*series_in(term)] for term in (earlier, later)]
    if any(len(each) != 1 for each in found) or sp.Tuple(earlier, later).has(B):
        return None
    (one,), (other,) = found
    ratio, lag = sp.cancel(later / other * one / earlier), one.args[0] - other.args[0]
    return ratio * B**lag if one.func == other.func and lag > 0 and not ratio.has(T) else None


class Expressions:
    """Reads expressions from `tokens`, and notes what later errors will need to point at."""

    def __init__(self, tokens: Tokens, time: str = "t") -> None:
        self.tokens, self.time = tokens, time
        self.series: dict[str, int] = {}  # where each first appears
        self.letters: dict[sp.Expr, int] = {}
        self.nonlinear: ValueError | None = None  # the error, should an ARMA model be wanted
        self._depth = self._divisors = 0
        pairs = zip(tokens.items, [*tokens.items[1:], tokens.ahead(-1)], strict=False)
        self._b_is_letter = any(
            a.symbol == "B" and b.symbol in (*FUNCTIONS, time, "~") for a, b in pairs
        )

    def sum(self) -> sp.Expr:
        """Read as far as an expression goes."""
        place, terms = self.tokens.next.place, [self._product()]
        while self.tokens.next.symbol in ("+", "-"):
            is_dots = self.tokens.ahead(1).symbol == "…"
            terms.append(self._dots(terms) if is_dots else self._product())
        self.require_series(terms, place)
        return self.bounded(sp.Add(*terms), place)

    def _dots(self, terms: list[sp.Expr]) -> sp.Expr:
        """Sum what dots stand for: a geometric series, for ever or up to the term after them."""
        tokens = self.tokens
        tokens.take()
        refusal = tokens.error(_DOTS, tokens.take().place)
        steps = [_step(*pair) for pair in pairwise(terms[-3:])]
        step = steps[-1] if steps else None
        # Two equal weights show the pattern. Any other ratio has to be seen twice.
        if step is None or not (step.as_coeff_exponent(B)[0] == 1 or steps == [step, step]):
            raise refusal
        if tokens.next.symbol not in ("+", "-"):
            tokens.notes.append("The endless sum is geometric, and has been summed.")
            return terms[-1] * step / (1 - step)
        place, whole = tokens.next.place, _step(terms[-1], self._product())
        count = sp.degree(whole, B) // sp.degree(step, B) if whole else 0
        if not count or sp.cancel(whole - self._power(step, count, place)) != 0:
            raise refusal
        return terms[-1] * sp.Add(*(step**k for k in range(1, count + 1)))

    def require_series(self, terms: list[sp.Expr], place: int) -> None:
        """Refuse to add an operator to a series."""
        if any(map(series_in, terms)) and any(
            term.has(B) and not series_in(term) and term.free_symbols == {B} for term in terms
        ):
            reason = "B has no series to act on here. Use brackets, as in (1 - 0.5B)x_t."
            raise self.tokens.error(reason, place)

    def _product(self) -> sp.Expr:
        tokens, value = self.tokens, self._factor()
        while True:
            token = tokens.next
            if token.is_number:
                raise tokens.error("A +, - or * is missing before this number.")
            if not tokens.skip("*", "/") and not self._starts_factor():
                return value
            other = self._factor()
            if token.symbol == "(" and value.is_Rational and other.is_Rational and tokens.next.lag:
                raise tokens.two_readings("a product", "a standard error in brackets", token.place)
            if token.symbol == "/":
                other = self._power(other, sp.S.NegativeOne, token.place)
            elif series_in(value) and series_in(other):
                self._not_linear(
                    "multiplies one series by another (is a + or - missing?)", token.place
                )
            elif other.has(B) and value.has(T) and not series_in(value):
                raise tokens.error("Write the lags out where they multiply time.", token.place)
            value = self.bounded(value * other, token.place)

    def _starts_factor(self) -> bool:
        token = self.tokens.next
        if token.symbol == "σ":  # which may start a clause that has no comma before it
            after = (self.tokens.ahead(k).symbol for k in range(1, 12))
            return next((s for s in after if s in ("=", ",", "+", "-", "")), "") != "="
        is_law = self.tokens.ahead(3 if token.symbol in CLOSING else 1).symbol == "~"
        if is_law and not self.tokens.touches:  # so may w_t ~ WN(0, 4)
            return False
        return token.is_letter or token.symbol in (*CLOSING, *OPERATIONS, "∇", "√")

    def _factor(self) -> sp.Expr:
        tokens, sign = self.tokens, 1
        while found := tokens.skip("+", "-"):
            sign *= -1 if found == "-" else 1
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise tokens.error("The brackets are nested too deeply.")
        value = self._atom()
        flattened = value.has(B) and not series_in(value) and tokens.next.symbol.isdecimal()
        if (flattened and (tokens.touches or value == B)) or tokens.skip("^"):  # B² from a PDF
            place = tokens.next.place
            value = self._power(sp.E if value == sp.Symbol("e") else value, self._factor(), place)
        self._depth -= 1
        return sign * value

    def _atom(self) -> sp.Expr:
        tokens = self.tokens
        token = tokens.take()
        symbol, place = token.symbol, token.place
        if token.lag is not None:
            self.series.setdefault(symbol, place)
            return sp.Function(symbol)(T - token.lag)
        if token.is_number:
            if len(symbol) > 400 or abs(int(symbol.lower().partition("e")[2] or 0)) > 400:
                raise tokens.error("This number is beyond floating point. Rescale it.", place)
            return sp.Rational(Fraction(symbol))
        if symbol in CLOSING:
            value = self.sum()
            if not tokens.skip(CLOSING[symbol]):
                raise tokens.error(f"This bracket has no {CLOSING[symbol]} to close it.", place)
            return value
        if symbol == "frac":
            return self._atom() * self._power(self._atom(), sp.S.NegativeOne, place)
        if symbol == "√":
            return self._power(self._atom(), sp.S.Half, place)
        if symbol in FUNCTIONS:
            return self._function(token)
        if symbol == "∇":
            return self._difference(place)
        if token.is_letter or symbol == "noise":
            value = self._letter("ε" if symbol == "noise" else symbol)
            for letter in value.free_symbols:
                self.letters.setdefault(letter, place)
            return value
        if symbol == "…":
            raise tokens.error(_DOTS, place)
        raise tokens.error(f"A number or a term should come here, {EXAMPLE}.", place)

    def _letter(self, letter: str) -> sp.Expr:
        tokens = self.tokens
        if letter == self.time:
            return T
        if letter in "BL" and tokens.next.symbol != "_" and not self._b_is_letter:
            return B
        if letter in "qz" and re.match(r"\^[{(]?-", self._coming(3)):  # engineers write q⁻¹ for B
            return 1 / B
        if letter in "στ":
            return self._deviation(name_of(letter))
        name = name_of(letter) + self._index()
        if self._coming(3) in ("(B)", "(L)"):
            tokens.position += 3
            return sp.Symbol(f"{name}(B)")  # a polynomial, which a clause has to spell out
        return sp.pi if name == "pi" else sp.Symbol("B'" if name == "B" else name)

    def _coming(self, count: int) -> str:
        return "".join(self.tokens.ahead(k).symbol for k in range(count))

    def _index(self) -> str:
        """Read the 1 of φ_1, φ_{1}, φ1 or a PDF's φ 1, or the n − 1 of x_{n-1}."""
        tokens = self.tokens
        if not tokens.skip("_"):
            is_near = tokens.touches or re.fullmatch(r"\d(?:[^\W\d]|=)", self._coming(2))
            return tokens.take().symbol if is_near and tokens.next.symbol.isdecimal() else ""
        bracket, index = tokens.skip(*CLOSING), tokens.take()
        if not (index.is_letter or index.symbol.isdecimal()):
            raise tokens.error("A subscript should come here, as in φ_1.", index.place)
        name = name_of(index.symbol)
        if bracket and re.fullmatch(r"-\d+", self._coming(2)):
            name += tokens.take().symbol.replace("-", "less") + tokens.take().symbol
        if bracket:
            tokens.expect(CLOSING[bracket], f"A {CLOSING[bracket]} should close the subscript.")
        return name

    def _deviation(self, name: str) -> sp.Expr:
        """Read σ, σ², σ_w², σ²_w or a PDF's σ2w. The symbol is always that of the variance."""
        tokens, owner, power = self.tokens, "", sp.S.One
        while True:
            token = tokens.next
            if token.symbol == "_":
                owner = self._index()
            elif tokens.skip("^") or token.symbol == "2":
                power = self._atom()
            elif token.lag is None and token.symbol in self.series:
                owner = name_of(tokens.take().symbol)
            else:
                return self._power(sp.Symbol(f"{name}2{owner}"), power / 2, token.place)

    def _function(self, token: Token) -> sp.Expr:
        tokens = self.tokens
        power = self._atom() if tokens.skip("^") else sp.S.One
        is_bare, inside = tokens.next.symbol not in CLOSING, self._atom()
        while is_bare and not inside.has(T):  # cos 2πt
            if not self._starts_factor():
                raise tokens.error(f"Put what {token.symbol} acts on in brackets.", token.place)
            inside *= self._atom()
        if is_bare and tokens.next.symbol == "/":
            raise tokens.error(f"Put what {token.symbol} acts on in brackets.", token.place)
        if series_in(inside) or inside.has(B):
            reason = f"Give the {token.symbol} of a series a letter of its own, {EXAMPLE}."
            raise tokens.error(reason, token.place)
        if any(abs(number) > 1e4 for number in inside.atoms(sp.Rational)) or inside.has(sp.exp):
            raise tokens.error("This is too large to work with. Rescale it.", token.place)
        function = {"cos": sp.cos, "sin": sp.sin, "exp": sp.exp, "log": sp.log}[token.symbol]
        return self._power(function(inside), power, token.place)

    def _difference(self, place: int) -> sp.Expr:
        """Read what follows ∇: a season and a power, in either order."""
        tokens, scripts = self.tokens, dict.fromkeys("_^", sp.S.One)
        if tokens.touches and (digits := tokens.next.symbol).isdecimal():  # flattened by a PDF
            if digits in ("3", "4"):
                raise tokens.two_readings(f"∇^{digits}", f"∇_{digits}", place)
            scripts["^" if digits == "2" else "_"] = self._atom()
        while mark := tokens.skip("_", "^"):
            scripts[mark] = self._atom()
        return self._power(1 - self._power(B, scripts["_"], place), scripts["^"], place)

    def _power(self, base: sp.Expr, power: sp.Expr, place: int) -> sp.Expr:
        error = self.tokens.error
        if series_in(power) or power.has(B):
            raise error("A series or B cannot be a power.", place)
        if (base.has(B) or series_in(base)) and not power.is_Integer:
            raise error("A power must be a whole number here.", place)
        if any(max(abs(r.p), r.q) > 2 * MAX_ORDER for r in power.atoms(sp.Rational)):
            raise error(TOO_LONG if base.has(B) else "This power is too high.", place)
        if power.is_number and not power.is_Rational:
            raise error("A power must be a whole number or a fraction.", place)
        if power.is_Rational and power.q > 2 and not base.is_number:
            raise error("A letter may have a whole power or a square root.", place)
        if not power.is_Integer and _digits(base) > 30:
            raise error("This has too many digits to take a root of.", place)
        if power.is_negative and not base.is_number:
            self._divisors += base.is_Add
            if self._divisors > _MAX_DIVISORS:
                raise error("This has too many divisions. Multiply some of them out.", place)
        if not power.is_nonnegative and sp.expand(base) == 0:
            raise error("This divides by zero.", place)
        if series_in(base) and power != 1:
            self._not_linear(
                "divides by a series" if power < 0 else "is a power of a series", place
            )
        value = self.bounded(base**power, place)
        if value.is_number and not value.is_real:
            raise error("This does not come to a real number.", place)
        return value

    def _not_linear(self, how: str, place: int) -> None:
        reason = f"This {how}, and an ARMA equation is linear. ak.steps.moments takes products."
        self.nonlinear = self.nonlinear or self.tokens.error(reason, place)

    def bounded(self, value: sp.Expr, place: int) -> sp.Expr:
        """Refuse what would take long to multiply out."""
        terms, degree = _size(value)
        if degree > 2 * MAX_ORDER:
            raise self.tokens.error(TOO_LONG, place)
        most = _MAX_TERMS_IN_LETTERS if value.free_symbols - {B, T} else _MAX_TERMS
        if terms > most or _digits(value) > _MAX_DIGITS:
            raise self.tokens.error("This is too long when it is multiplied out.", place)
        return value


def _size(value: sp.Expr) -> tuple[int, int]:
    """Bound the number of terms, and the degree, of `value` when it is multiplied out."""
    if value.is_Rational:
        return 1, 0
    if value.is_Add or value.is_Mul:
        counts, degrees = zip(*map(_size, value.args), strict=True)
        terms = sum(counts) if value.is_Add else math.prod(counts)
        degree = max(degrees) if value.is_Add else sum(degrees)
    elif value.is_Pow:
        times = math.ceil(max(map(abs, value.exp.atoms(sp.Rational)), default=1))
        terms, degree = _size(value.base)
        terms, degree = math.comb(terms + times - 1, times), degree * times
    else:
        return 1, 1
    if terms > degree + 1 and value.free_symbols == {B} and not value.has(sp.Function, sp.S.Half):
        terms = degree + 1
    return terms, degree


def _digits(value: sp.Expr) -> float:
    sizes = (max(abs(number.p), number.q) for number in value.atoms(sp.Rational))
    return math.log10(max(sizes, default=1))
