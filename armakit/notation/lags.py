"""Decide which letters are series, and at what lag: x_{t-1}, x[t-1], x(t-1), x_t-1 or Xt−1.

With brackets there is no doubt. Without them, `Zt-1` may be Z at lag 1 or Z_t less one, and `bt` a
series or a slope. The rest of the text usually settles it, and where it does not we refuse.
"""

import re
from dataclasses import dataclass

from ..arguments import MAX_ORDER
from .tokens import CLOSING, FUNCTIONS, Token, Tokens

TOO_LONG = f"This reaches past lag {MAX_ORDER}, the highest order that a model may have."
_COEFFICIENTS = "abckmαβγδθλμπρστφωΘΦ"  # before a t, these multiply it


@dataclass
class _Mention:
    """A series in the text: tokens `start` to `stop`, and perhaps a doubtful lag in two more."""

    letter: str
    start: int
    stop: int
    lag: int = 0
    doubtful: int = 0
    is_flat: bool = False


def mark_series(tokens: Tokens) -> str:
    """Replace each mention of a series by one token with a lag. Return the letter for time."""
    time = _time_letter(tokens)
    mentions = _series_only(tokens, _mentions(tokens, time))
    end = next((k for k, token in enumerate(tokens.items) if token.symbol == "="), 0)
    end = next((k for k in range(end, len(tokens.items)) if _ends(tokens.items[k])), 10**9)
    _settle_doubts(tokens, mentions, end, time)
    for mention in reversed(mentions):
        if abs(mention.lag) > MAX_ORDER:
            raise tokens.error(TOO_LONG, tokens.items[mention.start].place)
        first, last = tokens.items[mention.start], tokens.items[mention.stop - 1]
        series = first._replace(end=last.end, lag=mention.lag)
        tokens.items[mention.start : mention.stop] = [series]
    return time


def _ends(token: Token) -> bool:
    return token.symbol == "," or token.is_word


def _may_be_series(tokens: Tokens, k: int) -> bool:
    token, is_lowered = tokens.ahead(k), tokens.ahead(k + 1).symbol == "_"
    return token.is_letter and token.symbol != "σ" and (token.symbol != "π" or is_lowered)


def _time_letter(tokens: Tokens) -> str:
    for k, token in enumerate(tokens.items):
        if _may_be_series(tokens, k):
            after = [tokens.ahead(k + step) for step in (1, 2, 3)]
            index = next((each for each in after if each.symbol not in ("_", *CLOSING)), token)
            usual = "tnksijT" if after[0].symbol in CLOSING else "tn"
            if index.is_letter and (after[0].symbol == "_" or index.symbol in usual):
                return index.symbol
    return "t"


def _mentions(tokens: Tokens, time: str) -> list[_Mention]:
    found, at = [], tokens.ahead
    inside = _inside_functions(tokens)
    for k, token in enumerate(tokens.items):
        if not _may_be_series(tokens, k) or at(k - 1).symbol == "_":
            continue
        lowered = at(k + 1).symbol == "_"
        opening = k + 1 + lowered
        closing = CLOSING.get(at(opening).symbol)
        index = opening + bool(closing)
        if at(index).symbol != time:
            if lowered and at(index).is_letter:
                raise tokens.error(
                    f"Time was called {time} earlier: keep to that.", at(index).place
                )
        elif not lowered and (k in inside or token.symbol in "BL" + time):
            continue
        elif not closing:
            doubtful = _doubtful_lag(tokens, index + 1)
            found.append(_Mention(token.symbol, k, index + 1, 0, doubtful, not lowered))
        elif lowered or token.symbol not in "αβγδθφ":
            found.append(_bracketed(tokens, k, index + 1, closing))
    return found


def _inside_functions(tokens: Tokens) -> set[int]:
    """Find the tokens in the brackets of cos(…) and its kind, where wt is w times t."""
    inside, depth = set(), 0
    for k, token in enumerate(tokens.items):
        if depth or tokens.ahead(k - 1).symbol in FUNCTIONS[:2]:
            depth += (token.symbol in CLOSING) - (token.symbol in CLOSING.values())
            inside.add(k)
    return inside


def _bracketed(tokens: Tokens, start: int, k: int, closing: str) -> _Mention:
    lag, sign, steps = 0, tokens.ahead(k).symbol, tokens.ahead(k + 1)
    if sign in ("+", "-"):
        if not steps.symbol.isdecimal():
            raise tokens.error("A lag must be a whole number, as in x_{t-2}.", steps.place)
        lag, k = -int(sign + steps.symbol[:9]), k + 2
    if tokens.ahead(k).symbol != closing:
        raise tokens.error(f"A {closing} should close the time here.", tokens.ahead(k).place)
    return _Mention(tokens.items[start].symbol, start, k + 1, lag)


def _doubtful_lag(tokens: Tokens, k: int) -> int:
    """Read the -2 of x_t-2 as a lag, unless it is plainly the next term's coefficient."""
    sign, steps, *after = (tokens.ahead(k + step) for step in range(6))
    if sign.symbol not in ("+", "-") or not steps.symbol.isdecimal():
        return 0
    is_fraction = after[0].symbol == "/" and after[1].is_number
    after = after[2:] if is_fraction else after
    factor = after[after[0].symbol == "*"]
    multiplies = factor.is_letter or factor.symbol in (*CLOSING, *FUNCTIONS, "∇", "√")
    if multiplies and (is_fraction or steps.symbol != "1"):  # no one writes a coefficient of 1
        return 0
    return -int(sign.symbol + steps.symbol[:9])


def _series_only(tokens: Tokens, mentions: list[_Mention]) -> list[_Mention]:
    """Drop the likes of bt, which is a trend."""
    sure = {each.letter for each in mentions[:1]}
    for each in mentions:
        is_lagged = each.doubtful > 0 and not _is_spaced(tokens, each)
        if not each.is_flat or each.letter not in _COEFFICIENTS or is_lagged:
            sure.add(each.letter)
    if len(sure) < 2:
        sure |= {"a", "ω"}  # Box and Jenkins's noise, and a w in Greek
    kept = [each for each in mentions if each.letter in sure]
    if len({each.letter for each in kept}) == 1 and any(each.doubtful for each in kept):
        for each in (each for each in mentions if each.letter in "αμ" and each not in kept):
            place = tokens.items[each.start].place
            raise tokens.two_readings(f"the noise {each.letter}_t", f"{each.letter} × t", place)
    return kept


def _is_spaced(tokens: Tokens, mention: _Mention) -> bool:
    return tokens.ahead(mention.stop - 1).end != tokens.ahead(mention.stop).place


def _is_enclosed(tokens: Tokens, mention: _Mention) -> bool:
    """Tell whether this is the whole of a bracket or of a side, as (x_t - 10) is."""
    before, after = tokens.ahead(mention.start - 1).symbol, tokens.ahead(mention.stop + 2).symbol
    return after == "=" or CLOSING.get(before) == after


def _is_acted_on(tokens: Tokens, mention: _Mention) -> bool:
    """Tell whether a power of B comes just before, as in B^2 x_t."""
    before = "".join(tokens.ahead(mention.start - k).symbol for k in range(5, 0, -1))
    return bool(re.search(r"[BL](?:\^?\d+|\^\{\d+\})?$", before))


def _settle_doubts(tokens: Tokens, mentions: list[_Mention], end: int, time: str) -> None:
    """An equation has each letter once at the present time, so its other mentions are lagged."""
    has_brackets = any(each.lag for each in mentions)
    has_operator = any(token.symbol in ("B", "L") for token in tokens.items)
    lead, spaced_lags = 0, False

    def undecided(mention: _Mention) -> ValueError:
        letter, steps = mention.letter, -mention.doubtful
        lagged = f"{letter}_{{{time}{steps:+}}}"
        added = f"{letter}_{{{time}}} {'-' if steps < 0 else '+'} {abs(steps)}"
        return tokens.two_readings(lagged, added, tokens.items[mention.start].place)

    for letter in dict.fromkeys(each.letter for each in mentions):
        own = [each for each in mentions if each.letter == letter]
        doubts = [each for each in own if each.doubtful]
        if has_brackets or has_operator:  # lags have their own notation, so (x_t - 10) has none
            doubts = [d for d in doubts if not (_is_spaced(tokens, d) and _is_enclosed(tokens, d))]
        here = [each for each in own if each.start < end] or own
        plain = (each for each in here if not each.lag and each not in doubts)
        has_present = any(not _is_acted_on(tokens, each) for each in plain)
        if doubts and not has_present and not (lead and lead in [d.doubtful for d in doubts]):
            signs = [
                [each for each in doubts if _is_spaced(tokens, each) and not spaced_lags],
                [each for each in doubts if each.doubtful < 0],
                [each for each in doubts if _is_enclosed(tokens, each)],
                doubts if has_brackets and len(doubts) == 1 else [],
            ]
            present = next((found[0] for found in signs if found), None)
            if present is None:
                raise undecided(doubts[0])
            doubts = [each for each in doubts if each.doubtful != present.doubtful]
        for each in doubts:
            if _is_spaced(tokens, each) and (has_brackets or has_operator or each.doubtful < 0):
                if each.start < end:
                    raise undecided(each)
                continue
            spaced_lags |= _is_spaced(tokens, each)
            each.lag, each.stop = each.doubtful, each.stop + 2
        lead = min(lead, *(each.lag for each in own))
