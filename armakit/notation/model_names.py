"""Turn a name such as ARIMA(0,1,1)(0,1,1)12 into an equation whose coefficients are letters."""

import re
from dataclasses import dataclass

import sympy as sp

from ..arguments import MAX_ORDER
from .expressions import B, T
from .lags import TOO_LONG
from .tokens import Tokens

_MAX_LETTERS = 26
_ORDERS = {"AR": "p", "MA": "q", "ARMA": "pq", "ARI": "pd", "IMA": "dq", "ARIMA": "pdq"}
_SHAPE = re.compile(
    r"\(([\d,]+)\)(?:[*xX]?\(([\d,]+)\))?(?:_?(?:\{(\d+)\}|\[(\d+)\]|\((\d+)\)|(\d+)))?"
)


@dataclass
class ModelName:
    """The orders p, d, q, P, D, Q that a name gives, and its period s (0 if it gives none)."""

    orders: dict[str, int]
    period: int
    place: int

    @property
    def is_seasonal(self) -> bool:
        return any(self.orders.get(key) for key in "PDQ")

    def polynomials(self, tokens: Tokens) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        """Return the AR operator, the differences and the MA operator."""
        p, d, q, big_p, big_d, big_q = (self.orders.get(key, 0) for key in "pdqPDQ")
        s = self.period
        if self.is_seasonal and s < 2:
            raise tokens.error("Give the period, as in ARIMA(0,1,1)(0,1,1)12.", self.place)
        if max(p + d + s * (big_p + big_d), q + s * big_q) > MAX_ORDER:
            raise tokens.error(TOO_LONG, self.place)
        if p + q + big_p + big_q > _MAX_LETTERS:
            raise tokens.error(f"A name may have {_MAX_LETTERS} coefficients.", self.place)
        return (
            (1 - _terms("phi", p, 1)) * (1 - _terms("Phi", big_p, s)),
            (1 - B) ** d * (1 - B**s) ** big_d,
            (1 + _terms("theta", q, 1)) * (1 + _terms("Theta", big_q, s)),
        )

    def equation(self, tokens: Tokens) -> tuple[sp.Expr, sp.Expr]:
        """Return the two sides, in x and w."""
        ar, differences, ma = self.polynomials(tokens)
        return ar * differences * sp.Function("x")(T), ma * sp.Function("w")(T)


def take_name(tokens: Tokens) -> ModelName | None:
    """Remove the model's name from the tokens, if they have one, and return it."""
    for start, token in enumerate(tokens.items):
        if token.symbol == "walk":
            del tokens.items[start]
            return ModelName({"d": 1}, 0, token.place)
        if token.is_word and token.symbol.isupper():
            symbols = [each.symbol for each in tokens.items[start + 1 : start + 30]]
            found = _SHAPE.match("".join(symbols))
            name = found and _named(token.symbol, found, token.place)
            if not found or not name:
                reason = "Write the orders as in ARMA(1,1) or ARIMA(0,1,1)(0,1,1)12."
                raise tokens.error(reason, token.place)
            count = next(k for k in range(30) if len("".join(symbols[:k])) >= found.end())
            del tokens.items[start : start + 1 + count]
            return name
    return None


def _named(word: str, found: re.Match[str], place: int) -> ModelName | None:
    keys = _ORDERS[word.removeprefix("S")]
    numbers = [int(n[:9]) for n in re.findall(r"\d+", " ".join(found.groups("")))]
    if len(numbers) == len(keys) + 1 and found[2] is None and found.lastindex != 1:
        keys = keys.upper()  # SAR(1)12 is seasonal only
    elif len(numbers) in (2 * len(keys), 2 * len(keys) + 1) and (found[2] or len(keys) == 3):
        keys += keys.upper()
    elif len(numbers) != len(keys):
        return None
    elif word in ("SAR", "SMA"):
        keys = keys.upper()
    period = numbers[-1] if len(numbers) > len(keys) else 0
    return ModelName(dict(zip(keys, numbers, strict=False)), period, place)


def coefficient_letters(letter: str, count: int) -> tuple[sp.Symbol, ...]:
    """Return a lone φ, or φ₁, φ₂, … if there are several."""
    return tuple(sp.Symbol(letter if count == 1 else f"{letter}{k}") for k in range(1, count + 1))


def _terms(letter: str, count: int, period: int) -> sp.Expr:
    letters = coefficient_letters(letter, count)
    return sp.Add(*(each * B ** (k * period) for k, each in enumerate(letters, start=1)))
