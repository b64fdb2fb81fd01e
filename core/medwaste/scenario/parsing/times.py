"""Times of day, as people and spreadsheets write them. In code they are minutes after midnight."""

import re

from medwaste.reading.names import quoted

MINUTES_A_DAY = 24 * 60

_WORDS = {"noon": "12:00", "midday": "12:00"}
_EITHER_END = re.compile(r"midnight|24 ?(?:h|hs|hrs?|hours)|24/7")
# A spreadsheet's time cell may come with a date that it does not show. On the day after the one from which
# it counts, that is a time from 24:00 on.
_DAY_ONE = "(?:1900-01-01|1904-01-02)"
_HIDDEN_DATE = re.compile(rf"^(?!{_DAY_ONE})(?:\d{{4}}-\d\d-\d\d|0 days)[ t]")
_WHOLE_DAY = re.compile(rf"1 days?,? 0?0:00:00|{_DAY_ONE}(?:[ t]00:00:00)?")
_SUFFIX = r" ?(?:(?P<half>[ap])\.? ?m?\.?|h|hs|hrs?|uhr|uur|u|min|o'clock)?"
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?: ?[:.,hu] ?(?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:\.\d+)?))?)?" + _SUFFIX
)
_DIGITS_ONLY = re.compile(r"(?P<hour>\d{1,2})(?P<minute>\d\d)(?P<second>)" + _SUFFIX)


def parse_time(text: str, *, is_start: bool = False) -> float:
    """Read a time from 0:00 to 24:00, to the second. Raises ValueError with the cause.

    `midnight` and `24h`, which may mean all day, are the day's start if `is_start`, and else its end.
    """
    written = " ".join(text.casefold().replace("：", ":").split())
    if _EITHER_END.fullmatch(written):
        return 0 if is_start else MINUTES_A_DAY
    if _WHOLE_DAY.fullmatch(written):
        return MINUTES_A_DAY
    written = _HIDDEN_DATE.sub("", _WORDS.get(written, written))
    if re.fullmatch(r"0[.,]\d{3,}", written):  # a time cell that has lost its format: a share of a day
        return round(float(written.replace(",", ".")) * MINUTES_A_DAY * 60) / 60
    if re.fullmatch(r"\d{1,2}[.,]5|0[.,](?:[1-9]|\d[1-9])", written):
        raise ValueError(f"{quoted(text)} can be read as more than one time; write it as 8:30")
    if re.fullmatch(r"\d{1,2}[.,][0-4]", written):  # a spreadsheet keeps 8.30 as the number 8.3
        written += "0"
    if found := _CLOCK.fullmatch(written) or _DIGITS_ONLY.fullmatch(written):
        hour, minute, second = (float(found[part] or 0) for part in ("hour", "minute", "second"))
        fits = minute < 60 and second < 60 and (not found["half"] or 1 <= hour <= 12)
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"] == "p")
        minutes = round(3600 * hour + 60 * minute + second) / 60
        if fits and minutes <= MINUTES_A_DAY:
            return minutes
    raise ValueError(f"{quoted(text)} is not a time of day from 0:00 to 24:00; write it as 8:00 or 17:30")


def time_text(minutes: float) -> str:
    """A time as tables keep it: `HH:MM`, or `HH:MM:SS` where it has seconds."""
    whole, seconds = divmod(round(minutes * 60), 60)
    return clock(whole) + (f":{seconds:02}" if seconds else "")


def clock(minutes: float) -> str:
    """`HH:MM`, to the nearest minute. A day that runs past midnight goes on to 24:30 and 25:00."""
    return "{:02}:{:02}".format(*divmod(int(minutes + 0.5), 60))


def shows_time(text: str, minutes: float) -> bool:
    """Whether a cell gives this time to the minute. A spreadsheet may have turned 25:00 into 1:00."""
    within_a_day = re.sub(r"^\d+(?=:)", lambda hours: str(int(hours[0][:9]) % 24), text)
    try:
        apart = (parse_time(within_a_day) - minutes) % MINUTES_A_DAY
    except ValueError:
        return False
    return min(apart, MINUTES_A_DAY - apart) < 1
