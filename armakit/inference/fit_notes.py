"""What a reader should be told before trusting a fit."""

from typing import NamedTuple

import numpy as np

from .order import Order
from .problem import Estimate

ON_CIRCLE = 0.01  # how near to 1 the modulus of an estimated root must be
CANCELLING = 0.1  # how near to each other an AR and an MA inverse root must be


class Caution(NamedTuple):
    """A few words for a table, the full sentence, and the polynomial at fault if there is one."""

    label: str
    sentence: str
    part: str = ""


def cautions(order: Order, estimate: Estimate, n: int) -> list[Caution]:
    """Return each thing that is amiss with an estimate from n values.

    >>> cautions(Order(1, 0, 1), Estimate([0.5, -0.52], np.zeros(0), 1.0, np.eye(2)), 100)[0].label
    'cancelling'
    """
    found = []
    if not estimate.converged:
        sentence = (
            "The search did not converge, so these may not be the best estimates. "
            "Try a smaller order."
        )
        found.append(Caution("not converged", sentence))
    ar, ma, sar, sma = order.split(np.array(estimate.coefficients))
    for kind, phi, theta in ("", ar, ma), ("seasonal ", sar, sma):
        poles, zeros = np.roots([1, *-phi]), np.roots([1, *theta])  # the inverse roots
        for side, inverse, advice in (
            ("AR", poles, f"The series may need a {kind}difference."),
            ("MA", zeros, f"There may be a {kind}difference or a term too many."),
        ):
            if (modulus := 1 / np.abs(inverse).max(initial=0.5)) < 1 + ON_CIRCLE:
                place = "on" if modulus < 1.0005 else "next to"
                sentence = (
                    f"{'A seasonal' if kind else 'An'} {side} root sits {place} the unit circle "
                    f"(modulus {modulus:.3f}), where standard errors are not reliable. {advice}"
                )
                found.append(Caution("on circle", sentence, kind + side))
        if any(_nearly_cancel(a, b, n) for a in poles for b in zeros):
            sentence = (
                f"The {kind}AR and MA parts have roots that nearly cancel, so their coefficients "
                "are poorly determined. A model with fewer of both may fit as well."
            )
            found.append(Caution("cancelling", sentence))
    if estimate.covariance is None:
        sentence = (
            "There are no standard errors, because the likelihood is flat in some direction: "
            "the data do not settle every coefficient."
        )
        found.append(Caution("flat", sentence))
    return found


def _nearly_cancel(a: complex, b: complex, n: int) -> bool:
    """Tell whether the factor (1 − bB)/(1 − aB) does next to nothing.

    Its weights after the first are (a − b)a^j, whose total size is |a − b|/√(1 − |a|²). Near the
    circle they last so long that even a small gap matters, once n values are enough to show it.

    >>> _nearly_cancel(0.1, 0.05, 2000), _nearly_cancel(0.99, 0.94, 2000)
    (True, False)
    """
    size = abs(a - b) / max(1 - abs(a) ** 2, 1e-12) ** 0.5
    return abs(a - b) < CANCELLING and size < max(CANCELLING, 3 / n**0.5)
