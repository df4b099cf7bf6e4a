"""Lattices over Z, as the arguments of `reducta gen`."""

STANDARD = {
    "knapsack-40": "knapsack 40 400",
    "knapsack-100": "knapsack 100 10000",
    "relation-20": "knapsack 20 200000",
    "challenge-120": "goldstein-mayer 120",
    "challenge-200": "goldstein-mayer 200",
    "qary-128": "qary 128 631",
    "qary-256": "qary 256 829561",
    "qary-512": "qary 512 968665207",
    "bigq-128": "qary 128 --prime-bits 256",
    "uniform-200": "uniform 200 100",
    "coppersmith-33": "coppersmith 16 490",
    "coppersmith-65": "coppersmith 32 500",
}
# With those of shapes.py, these make the table of applications.
APPLIED = {
    "binary-code-600": "qary 600 2",
    "pair-2": "knapsack 2 4000000",
    "quadruple-4": "knapsack 4 1000000",
}
LARGER = {
    "steep-700": "qary 700 --prime-bits 64",
    "qary-1024": "qary 1024 968665207",
    "coppersmith-129": "coppersmith 64 505",
    "ntru-256": "ntru 128 --prime-bits 60",
    "knapsack-100-long": "knapsack 100 100000",
    "relation-20-short": "knapsack 20 2000",
    "uniform-300": "uniform 300 100",
}
LATTICES = STANDARD | APPLIED | LARGER
