"""Writing a number of seconds as h:mm:ss."""

from decimal import Decimal


def written_duration(seconds: int | Decimal) -> str:
    whole = abs(int(seconds))
    _, point, fraction = str(seconds).partition(".")
    sign = "-" if seconds < 0 else ""
    return f"{sign}{whole // 3600}:{whole // 60 % 60:02}:{whole % 60:02}{point}{fraction}"
