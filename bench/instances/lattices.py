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
LATTICES = STANDARD | {
    "qary-1024": "qary 1024 968665207",
    "coppersmith-129": "coppersmith 64 505",
    "ntru-256": "ntru 128 --prime-bits 60",
    "knapsack-100-long": "knapsack 100 100000",
    "relation-20-short": "knapsack 20 2000",
    "uniform-300": "uniform 300 100",
}
