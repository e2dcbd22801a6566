"""R's ``as.character`` for doubles, as R 4.2 writes them."""

from fractions import Fraction

from pytsclust.core._typing import FloatArray

# ?as.character gives the digits. The rest is matched to R's text in parity_tests/base_r.
_DIGITS = 15
_EXTENDED_BITS = 64
_LAST_EXACT_POWER = 22  # of ten, as a double
_LAST_TABLED_POWER = 27  # up to here, R takes powers of ten as doubles


def as_character(values: FloatArray) -> list[str]:
    """Write finite numbers to 15 significant digits: fixed, unless scientific is shorter."""
    return [_written(value) for value in values.tolist()]


def _written(value: float) -> str:
    if value == 0:
        return "0"
    digits, exponent = _significant_digits(abs(value))
    decimals = max(0, digits - 1 - exponent)
    fixed_width = max(exponent, 0) + 1 + (decimals and decimals + 1)
    scientific_width = digits + (digits > 1) + (5 if abs(exponent) >= 100 else 4)
    if fixed_width <= scientific_width:
        return _without_trailing_zeros(f"{value:.{decimals}f}")
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    return f"{_without_trailing_zeros(mantissa)}e{power}"


def _without_trailing_zeros(number: str) -> str:
    return number.rstrip("0").rstrip(".") if "." in number else number


def _significant_digits(size: float) -> tuple[int, int]:
    """Return how many digits are left without trailing zeros, and the power of ten of the first."""
    mantissa, _, power = f"{size:.18e}".partition("e")
    exponent = int(power)
    kept, rest = divmod(int(mantissa.replace(".", "")), 10_000)
    shift = exponent + 1 - _DIGITS
    if abs(rest - 5_000) > (1_200 if _LAST_EXACT_POWER < abs(shift) <= _LAST_TABLED_POWER else 2):
        kept += rest > 5_000
    else:  # so near a tie that the rounding of R's own arithmetic decides
        kept = round(_scaled(size, shift))
    return len(str(kept).rstrip("0")), exponent + (kept == 10**_DIGITS)


def _scaled(size: float, power: int) -> Fraction:
    """Divide by a power of ten in x86 extended precision, whatever this processor is."""
    if abs(power) > _LAST_TABLED_POWER:
        return _extended(Fraction(size) / _extended(Fraction(10) ** power))
    factor = Fraction(float(10 ** abs(power)))
    return _extended(Fraction(size) / factor if power > 0 else Fraction(size) * factor)


def _extended(number: Fraction) -> Fraction:
    bits = number.numerator.bit_length() - number.denominator.bit_length()
    bits += number >= Fraction(2) ** bits
    unit = Fraction(2) ** (bits - _EXTENDED_BITS)
    return round(number / unit) * unit
