"""SymPy's polynomials and expressions, as coefficients where they are plain, and else as text."""

from typing import Any

import sympy

from . import _native
from ._numbers import InexactError, Plain, plain, plain_list

_PIECE_BITS = 2048


def convert(source: Any) -> list[Plain] | str:
    """The coefficients, constant first, or an expression in x. Nothing is multiplied out here."""
    if isinstance(source, sympy.Poly):
        if not source.is_univariate or source.free_symbols_in_domain or not source.gen.is_Symbol:
            raise ValueError(
                f"expected a Poly in one symbol, not in {source.gens} over {source.domain}"
            )
        if source.domain.characteristic():
            raise ValueError(f"a Poly over {source.domain} has no complex roots")
        return of_terms({power: value for (power,), value in source.terms()})
    if isinstance(source, sympy.Equality):
        source = sympy.Add(source.lhs, sympy.Mul(-1, source.rhs, evaluate=False), evaluate=False)
    if not isinstance(source, sympy.Expr) or not source.is_commutative:
        raise TypeError(f"expected a polynomial, not SymPy's {type(source).__name__}")
    if len(source.free_symbols) > 1:
        names = ", ".join(sorted(map(str, source.free_symbols)))
        raise ValueError(f"expected a polynomial in one symbol, but it has {names}")
    terms = dict(map(_term, sympy.Add.make_args(source)))
    if None in terms or len(terms) < len(sympy.Add.make_args(source)):
        return _text(source)
    return of_terms(terms)  # type: ignore[arg-type]


def _term(term: Any) -> tuple[int | None, Any]:
    """The power and the coefficient of a monomial; no power for anything else."""
    value, rest = term.as_coeff_Mul()
    base, power = rest.as_base_exp()
    if rest == 1:
        return 0, value
    return (int(power) if base.is_Symbol and power.is_Integer and power > 0 else None), value


def of_terms(terms: dict[int, Any]) -> list[Plain] | str:
    """As `convert`, from the coefficient of each power."""
    if max(terms) > _native.DEGREE:
        raise ValueError(f"the degree is above the limit of {_native.DEGREE}")
    try:
        return plain_list([terms.get(power, 0) for power in range(max(terms) + 1)])
    except InexactError:
        if any(getattr(value, "free_symbols", None) for value in terms.values()):
            raise ValueError("a coefficient must not hold a symbol") from None
        return " + ".join(f"{_text(value)}*x^{power}" for power, value in terms.items())


def _text(node: Any) -> str:
    """An expression for the reader, in brackets. A float is written as the fraction that it is."""
    if not isinstance(node, sympy.Basic) or node.is_Number:
        return _number(plain(node))
    if node.is_Symbol:
        return "x"
    if node.is_Add or node.is_Mul:
        return "(" + ("+" if node.is_Add else "*").join(map(_text, node.args)) + ")"
    if node.is_Pow and node.exp.is_Integer and (node.exp >= 0 or node.is_number):
        return f"({_text(node.base)}^{_text(node.exp)})"
    if not node.is_number:
        raise ValueError(f"{node} is not a polynomial")
    constants = {sympy.I: "i", sympy.pi: "pi", sympy.E: "exp(1)"}
    if node in constants:
        return constants[node]
    if isinstance(node, sympy.exp):
        return f"exp({_text(node.exp)})"
    if isinstance(node, sympy.log) and len(node.args) == 1 and node.args[0].is_positive:
        return f"ln({_text(node.args[0])})"
    if node.is_Pow and node.base.is_positive:
        if node.exp.is_Rational:
            return f"({_text(node.base)}^{_text(node.exp)})"
        return f"exp({_text(node.exp)}*ln({_text(node.base)}))"
    if node.is_Pow and node.base.is_negative:
        # SymPy means the principal value, which is not real.
        return f"exp({_text(node.exp)}*(ln(-{_text(node.base)})+i*pi))"
    if isinstance(node, (sympy.cos, sympy.sin)) and node.args[0].is_real:
        return f"{type(node).__name__}({_text(node.args[0])})"
    if node in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return _text(node.expand(func=True))
    raise ValueError(f"the constant {node} is not supported; round it first, with evalf")


def _number(value: Plain) -> str:
    parts = _native.parts(value)
    if parts[1] == 0:
        raise ValueError("a number is NaN or infinite")
    a, b, c, d = map(_integer, parts)
    real = a if b == "1" else f"{a}/{b}"
    return f"({real})" if c == "0" else f"({real}+({c}/{d})*i)"


def _integer(value: int) -> str:
    """A long integer is split in binary, as its decimal digits would take quadratic time."""
    if value.bit_length() <= _PIECE_BITS:
        return str(value)
    half = value.bit_length() // 2
    return f"(({_integer(value >> half)})*2^{half}+{_integer(value & ((1 << half) - 1))})"
