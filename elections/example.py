"""The faculty election from Raftery, Ševčíková and Silverman, "The vote Package" (R Journal, 2021)."""

CANDIDATES = ["Cauchy", "Gauss", "Laplace", "Nightingale", "Poisson"]
SEATS = 2
FRENCH = ["Cauchy", "Laplace", "Poisson"]
BALLOTS = [
    [3, 4, 5, 1, 2],
    [4, 1, 2, 3, 5],
    [4, 2, 1, 5, 3],
    [4, 2, 3, 1, 5],
    [4, 2, 1, 3, 5],
    [5, 2, 3, 1, 4],
    [4, 2, 3, 5, 1],
    [5, 2, 4, 1, 3],
    [5, 2, 4, 1, 3],
    [5, 4, 1, 2, 3],
]
