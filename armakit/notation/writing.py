"""Numbers, sums and the model's equation as one would write them, in LaTeX or plain text."""

from collections.abc import Iterable, Sequence


def number(value: float, latex: bool = False, digits: int = 4) -> str:
    """Write a number in full if it is short, as typed ones are, and else to `digits` figures.

    >>> number(0.1 + 0.2), number(2 / 3), number(0.99995), number(1.5e-7, latex=True)
    ('0.3', '0.6667', '0.99995', '1.5 \\\\times 10^{-7}')
    """
    if float(f"{value:.8g}") != float(f"{value:.13g}"):
        value = float(f"{value:.{digits}g}")
    text = f"{value + 0.0:.{max(digits, 8)}g}"
    mantissa, _, exponent = text.partition("e")
    if latex and exponent:
        return rf"{mantissa} \times 10^{{{int(exponent)}}}"
    return text


def signed_sum(terms: Iterable[tuple[float, str]], latex: bool = False, digits: int = 4) -> str:
    """Write Σ coefficient × symbol, leaving out zero terms and factors of 1.

    >>> signed_sum([(1, ""), (-0.3, "z"), (0, "z^2"), (1, "z^3")])
    '1 - 0.3 z + z^3'
    """
    text = ""
    for coefficient, symbol in terms:
        if coefficient == 0:
            continue
        size = number(abs(coefficient), latex, digits)
        if symbol:
            size = symbol if size == "1" else size + (r"\," if latex else " ") + symbol
        if text:
            text += " - " if coefficient < 0 else " + "
        elif coefficient < 0:
            text = "-"
        text += size
    return text or "0"


def complex_number(value: complex) -> str:
    """Write a + bi."""
    return signed_sum([(value.real, ""), (value.imag, "i")])


def order_name(order: tuple[int, int]) -> str:
    """Name the order (p, q).

    >>> order_name((2, 0)), order_name((1, 1)), order_name((0, 0))
    ('AR(2)', 'ARMA(1,1)', 'white noise')
    """
    p, q = order
    return f"ARMA({p},{q})" if p and q else f"AR({p})" if p else f"MA({q})" if q else "white noise"


def lagged(letter: str, lag: int) -> str:
    """Write x_t or x_{t-2}."""
    return f"{letter}_{{t{-lag:+d}}}" if lag else f"{letter}_t"


def equation(
    ar: Sequence[float],
    ma: Sequence[float],
    intercept: float = 0.0,
    sigma2: float = 1.0,
    latex: bool = False,
    digits: int = 4,
) -> str:
    """Write the model, with the noise variance unless it is 1. LaTeX comes without dollar signs.

    >>> equation([0.5], [-0.4], intercept=2, sigma2=3)
    'x_t = 2 + 0.5 x_{t-1} + w_t - 0.4 w_{t-1},  Var(w_t) = 3'
    """
    terms = [(intercept, "")]
    terms += [(c, lagged("x", k)) for k, c in enumerate(ar, start=1)]
    terms += [(c, lagged("w", k)) for k, c in enumerate([1.0, *ma])]
    text = "x_t = " + signed_sum(terms, latex, digits)
    if sigma2 != 1:
        text += r", \quad \operatorname{Var}(w_t) = " if latex else ",  Var(w_t) = "
        text += number(sigma2, latex, digits)
    return text
