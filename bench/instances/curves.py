"""Singular plane curves over finite fields."""

# The order of the field, and the curve.
CURVES = [
    (3, "((y^2+t)^2+t^3*y)^2+t^11*(t+1)^3"),
    (10007, "y^7+t^5*y^3+(t^2+1)^3*y+t^9+5"),
    (10007, "y^10+t^7*y^3+(t^2+1)^3*y+t^13+5"),
    (13, "((y^2+t)^3+t^4*y)^2+t^17*(t+1)^5*y+t^19"),
    (65537, "y^20+t^11*y^7+(t^3+2)^4*y^2+t^23+t+1"),
]
