"""Cut text, typed in plain ASCII, Unicode or LaTeX, into the few symbols that the parser knows."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .pasting import cleared, ordinary
from .typesetting import GREEK

MAX_LENGTH = 20_000
CLOSING = {"(": ")", "[": "]", "{": "}"}
FUNCTIONS = ("cos", "sin", "exp", "log")
OPERATIONS = (*FUNCTIONS, "frac")

# Words that change nothing, and those that do, each under the one spelling that the parser sees.
_FILLER = """all also are as assume assumed be being both by coefficient coefficients consider
constants defined denotes discrete distributed distribution each equal equals equation estimated
every fitted fixed following follows for generated given has have having here identically if
independent independently integer is it its known let model mutually of order parameter parameters
process processes purely random real represents satisfies satisfying seasonal sequence sequences
series stationary strong such suppose term terms that the time to uncorrelated usual value variable
variables we weak weakly which"""
_PHRASES = {
    r"where|with|and|when": ",",
    r"random[ -]walk": "walk",
    r"(?:coefficient|parameter)s?(?= [-−]?[\d.])": "coefficients",
    r"non-?zero mean": "mean",
    r"squared": "^ 2",
    r"(?:s\^?2|s²|mse)(?=\s*=)": "σ ^ 2",
    r"(?:zero|0)[ -]mean|no (?:constant|intercept)|without (?:a )?(?:constant|intercept|drift)": "",
    r"unit[ -]variance": "variance 1",
    r"standard (?:normal|gaussian)": "normal variance 1",
    r"standard[ -]deviation|s\.d\.|sd|std": "deviation",
    r"(?:common |constant )?variances?|var": "variance",
    r"means?": "mean",
    r"constant|intercept|const": "constant",
    r"drift": "drift",
    r"period": "period",
    r"zero": "0",
    r"one|unity": "1",
    r"normal(?:ly)?|gaussian|n\.?i\.?i?\.?d\.?|iid ?n|gwn|iidgwn|(?-i:IN)(?=\()": "normal",
    r"uniform(?:ly)?(?: distributed)?(?: on| over| in)?|unif": "uniform",
    r"white[ -]noise|i\.?i\.?d\.?|(?:iid)?wn|w[ .]n\.?(?=\s*\()|[rb]b(?=\s*\(0)": "white",
    r"noises?|errors?|innovations?|shocks?|disturbances?": "noise",
    r"[ai]n(?= [a-z]| +\W?\()": "filler",  # and not a_n
    "|".join(_FILLER.split()): "filler",
}
_NAMES = "SARIMA|SARMA|ARIMA|ARMA|SAR|SMA|ARI|IMA|AR|MA"

# Each spelling, and the symbols that stand for it. The first to match wins.
_SPELLINGS = [
    (r"<sub>", "_ {"),
    (r"<sup>", "^ {"),
    (r"</su[bp]>", "}"),
    (r":=|≈|\\approx", "="),
    (r"(?<=\w)˜(?=_|[tn]\b)|(?:(?<==)|(?<== ))c(?=\([^()]*,)", ""),  # a PDF's tilde; R's c(…)
    (r"(?<=\d )x(?= [A-Za-z][_(\[t])", "*"),
    (r"(?:∈|\\in)\s*(?:\((?:[-−]1|0)\s*,\s*1\)|R\b)", "≠ 0"),  # as the working assumes anyway
    (r"\\(?:begin|end|tag|label)\{[^{}]*\}|\\(?:left|right|[bB]igg?[lr]?)(?![a-z])", ""),
    (r"\\q?quad|\\\\|\n", "gap"),
    (r"[.·] ?[.·] ?[.·]|[…⋯]|\\[lc]?dots", "…"),
    (r"\\?infty|∞", "∞"),
    (r"\\[,;:! ()\[\]]|[^\S\n]+|[$&\u200b\u2061\u2062\u0302\u0303]", ""),
    (r"[;:]|\.(?=[\s$\\]|\Z)", ","),
    (r"\\(?:overset|stackrel)\s*\{(?:[^{}]|\{[^{}]*\})*\}\s*(?:\{\s*\\sim\s*\}|\\sim)", "~"),
    (r"\\(?:displaystyle|nonumber|rm)(?![a-z])", ""),
    (r"\\?nabla|\\?Delta|\\(?:big)?triangledown|[Δ∆▽]", "∇"),
    (r"\\[dt]?frac", "frac"),
    (r"\\?sqrt", "√"),
    (r"\\?ln(?![a-z])", "log"),
    (r"\\sim|[∼˜]", "~"),
    (r"\\in(?![a-z])|\\forall|∀|∈(?![_tn])", "filler"),
    (r"\\leq?(?![a-z])|<=|≤", "<"),
    (r"\\geq?(?![a-z])|>=|≥", ">"),
    (r"\\neq?(?![a-z])|!=", "≠"),
    (r"\\[lr]?vert", "|"),
    (r"\\pm", "±"),
    (r"\\sum(?:\\limits)?|[Σ∑]", "∑"),
    (r"\*\*|ˆ", "^"),
    (r"\\cdot|\\times|[×·⋅∗∙]", "*"),
    (r"[−–—‐‑]", "-"),
    (r"[÷⁄∕]", "/"),
    (r"[ɛє∈]", "ε"),
    (r"[∅Øø]", "φ"),
    (r"\\\{", "("),
    (r"\\\}", ")"),
    *((rf"\\?{name}", name) for name in FUNCTIONS),
]
_WORDS = [
    (rf"(?i)(?<![a-z_])\\?(?:{words})(?![a-z_])", symbols) for words, symbols in _PHRASES.items()
]
_PATTERNS = [(re.compile(pattern), symbols.split()) for pattern, symbols in _WORDS + _SPELLINGS]
_LETTERS = GREEK | {"eps": "ε", "varepsilon": "ε", "varphi": "φ", "vartheta": "θ", "lambda": "λ"}
_LETTER = re.compile(r"\\?(" + "|".join(sorted(_LETTERS, key=len)[::-1]) + r")(?![a-z]{3})")
_R_NAME = re.compile(r"(?<![A-Za-z])(s?ar|s?ma)(?=\d*\s*=)")
_R_LETTERS = {"ar": "φ", "ma": "θ", "sar": "Φ", "sma": "Θ"}
_NAME = re.compile(rf"(?i)(?<![a-z])(?:{_NAMES})(?=[\s}}$]*\(\s*\d)")
_NUMBER = re.compile(r"(?:[0-9]+(?:\.[0-9]+|\.(?=\s*[^\s$\\]))?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?")
_RECURRING = re.compile(r"([0-9]{0,9}\.([0-9]{0,9}))\\(?:bar|overline|dot) ?(\{[0-9]{1,9}\}|[0-9])")
_WITH_COMMA = re.compile(r"([0-9]+)(?:[,·]|\{,\})([0-9]+)")
_LISTING = re.compile(r"(?i)[a-z.~∼)×*][\s}]*\((?:[\s\d]+,)*[\s−-]*\Z|\b[tn]\s*=[\s\d,±]*\Z")
_BARE_FRACTION = re.compile(r"\\[dt]?frac\s*([0-9])\s*([0-9])")
_MIXED = re.compile(r"([0-9]+) ?(?=[¼-¾⅐-⅞])")
_SCRIPTS = {"_": re.compile("[₀-₉₊₋ₜₙₖᵢⱼₛₐₑ]+"), "^": re.compile("[⁰¹²³⁴-⁹⁺⁻ᵗʰʲⁿ]+")}
# In a string without r"…", Python has already turned the start of these into control characters.
_ESCAPED = re.compile(
    "\varepsilon|\varphi|\frac|\tfrac|\nabla|\nu(?![_a-z(])|\nu(?=_.{1,9}(?:[-+,]|$))|\times|\text"
    "|\right|\rho|\big|\bar|\begin|\beta|\alpha|\theta|\tau|\tilde"
)


class Token(NamedTuple):
    """A symbol and its stretch of the text. A series has a lag; the last token is empty."""

    symbol: str
    place: int
    end: int
    lag: int | None = None

    @property
    def is_number(self) -> bool:
        return self.symbol.lstrip(".")[:1].isdecimal()

    @property
    def is_letter(self) -> bool:
        return len(self.symbol) == 1 and self.symbol.isalpha()

    @property
    def is_word(self) -> bool:
        return len(self.symbol) > 1 and self.symbol.isalpha() and self.symbol not in OPERATIONS


class Tokens:
    """The symbols of a text, to be read one after another.

    >>> "".join(token.symbol for token in Tokens("½xₜ₋₁").items)
    '(1/2)x_{t-1}'
    """

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise ValueError(
                f'Give the equation as text, such as "x_t = 0.5 x_{{t-1}} + w_t", not {text!r:.60}.'
            )
        if len(text) > MAX_LENGTH:
            raise ValueError(f"An equation may have {MAX_LENGTH:,} characters: give it alone.")
        self.text = _ESCAPED.sub(lambda found: _unescaped(found[0]), text).rstrip()
        self._plain, self.notes = cleared(self.text)
        self.items = _gaps_settled(list(self._scan()))
        self.position = 0

    def ahead(self, count: int) -> Token:
        """Look `count` tokens past the next."""
        if 0 <= self.position + count < len(self.items):
            return self.items[self.position + count]
        return Token("", len(self.text), len(self.text))

    @property
    def next(self) -> Token:
        """The token that `take` would return."""
        return self.ahead(0)

    @property
    def touches(self) -> bool:
        """Whether the next token follows the last with no space."""
        return self.ahead(-1).end == self.next.place

    def take(self) -> Token:
        """Move past one token."""
        self.position += 1
        return self.ahead(-1)

    def skip(self, *symbols: str) -> str:
        """Move past the next symbol if it is one of these, and return it."""
        return self.take().symbol if self.next.symbol in symbols else ""

    def expect(self, symbol: str, reason: str) -> None:
        """Move past a symbol that has to come next."""
        if not self.skip(symbol):
            raise self.error(reason)

    def error(self, reason: str, place: int | None = None) -> ValueError:
        """Make an error that points at `place`, or else at the next token."""
        place = self.next.place if place is None else place
        start = max(0, place - 50)
        before = "…" * (start > 0) + self.text[start:place]
        after = self.text[place : place + 30] + "…" * (len(self.text) > place + 30)
        line = "".join(c if c.isprintable() else " " for c in before + after)
        return ValueError(f"{reason}\n    {line}\n    {' ' * len(before)}^")

    def two_readings(self, first: str, second: str, place: int) -> ValueError:
        """Make the error for text that can fairly be read in two ways."""
        reason = f"This has two readings: {first}, or {second}. Write the one that you mean."
        return self.error(reason, place)

    def _scan(self) -> Iterator[Token]:
        place = 0
        while place < len(self.text):
            symbols, end = self._read(place)
            yield from (Token(symbol, place, end) for symbol in symbols)
            place = end

    def _read(self, place: int) -> tuple[list[str], int]:
        text = self._plain
        if found := _RECURRING.match(self.text, place):  # 1.2\bar7 is 1.2 + 7/90
            digits = found[3].strip("{}")
            nines = "9" * len(digits) + "0" * len(found[2])
            return ["(", f"0{found[1]}0", "+", digits, "/", nines, ")"], found.end()
        if (found := _WITH_COMMA.match(text, place)) and self._is_decimal_comma(found):
            return [f"{found[1]}.{found[2]}"], found.end()
        if found := _MIXED.match(text, place):
            return ["(", found[1], "+", *self._read(found.end())[0], ")"], found.end() + 1
        if found := _NUMBER.match(text, place):
            return [ordinary(found[0])], found.end()
        if found := _BARE_FRACTION.match(text, place):
            return ["(", found[1], "/", found[2], ")"], found.end()
        if found := _NAME.match(text, place):
            return [found[0].upper()], found.end()
        if found := _R_NAME.match(text, place):
            return [_R_LETTERS[found[0]]], found.end()
        for mark, script in _SCRIPTS.items():
            if found := script.match(text, place):
                return [mark, "{", *re.findall(r"\d+|.", ordinary(found[0])), "}"], found.end()
        for pattern, symbols in _PATTERNS:
            if found := pattern.match(text, place):
                return symbols, found.end()
        if found := _LETTER.match(text, place):
            return [_LETTERS[found[1]]], found.end()
        symbol = ordinary(text[place])
        if "⁄" in symbol[1:-1]:
            top, bottom = symbol.split("⁄")
            return ["(", top, "/", bottom, ")"], place + 1
        word = re.match(r"\\[A-Za-z]+|[A-Z]?[a-z]{4,}", text[place : place + 40])
        if (
            not word
            and len(symbol) == 1
            and (symbol.isalpha() or symbol in "+-*/^_=,~()[]{}∇√|<>≠±")
        ):
            return [symbol], place + 1
        raise self.error(f"{word[0] if word else symbol!r} has no meaning in a model.", place)

    def _is_decimal_comma(self, found: re.Match[str]) -> bool:
        """Tell 0,5 from the commas of WN(0,5), ARMA(1,1) and t = 1,2."""
        if "·" in found[0] and found[1] != "0":
            raise self.two_readings(
                ".".join(found.groups()), " × ".join(found.groups()), found.start()
            )
        before = self._plain[max(found.start() - 60, 0) : found.start()]
        after = self._plain[found.end() : found.end() + 60]
        is_listed = _LISTING.search(before) and re.match(r"\s*[),^²/]|\.|\s*$", after)
        if (
            found[0][len(found[1])] == ","
            and is_listed
            and not re.search(r"\(\s*0\s*,\s+\Z", before)
        ):
            return False
        if len(found[2]) == 3 and found[1] != "0":
            whole, part = found.groups()
            raise self.two_readings(f"{whole}.{part}", whole + part, found.start())
        return True


def _gaps_settled(items: list[Token]) -> list[Token]:
    """A new line or a wide space is a comma if a clause follows it, and is otherwise nothing."""
    kept: list[Token] = []
    for k, token in enumerate(items):
        if token.symbol != "gap":
            kept.append(token)
        elif kept and kept[-1].symbol not in "+-*/=~(,_^":
            rest = [each.symbol for each in items[k + 1 : k + 20]] + ["gap"]
            rest = rest[: min(rest.index(stop) for stop in ("gap", ",") if stop in rest)]
            if rest and rest[0] not in "+-*/=~" and {"=", "~", "<", ">", "filler"} & set(rest):
                kept.append(token._replace(symbol=","))
    return kept


def _unescaped(command: str) -> str:
    return "\\" + "abtnvfr"["\a\b\t\n\v\f\r".index(command[0])] + command[1:]
