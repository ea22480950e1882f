"""A syllable's pitch as five section means, as Legendre coefficients, and as synthesis targets."""

import numpy as np
from numpy.typing import NDArray

N_POINTS = 5
#: The tones' heights in running speech, in semitones from tone 3: the geometric mean of both
#: orders in the tone ratios of Li, Lee and Qian (2004), table 2.
STANDARD_HEIGHTS_ST = np.array([4.07, -1.31, 0.0, -4.02, -1.69, -1.50])

#: Section means times this are the five evenly spaced targets, from end to end, of the broken
#: line that has those means. It is the inverse of averaging such a line over five sections.
TO_TARGETS = np.array(
    [
        [1.70612, -0.05918, 0.00769, -0.00236, 0.00157],
        [-0.94685, 1.42028, -0.18462, 0.05664, -0.03776],
        [0.27692, -0.41538, 1.35385, -0.41538, 0.27692],
        [-0.03776, 0.05664, -0.18462, 1.42028, -0.94685],
        [0.00157, -0.00236, 0.00769, -0.05918, 1.70612],
    ]
)


def height(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """The mean of the middle three points: the outer two depend too much on the neighbours."""
    return np.asarray(points[..., 1:-1].mean(axis=-1))


def legendre(places: NDArray[np.float64]) -> NDArray[np.float64]:
    """(4, places): the first orthonormal polynomials over the interval from 0 to 1."""
    x = 2 * places - 1
    return np.array(
        [x**0, 3**0.5 * x, 5**0.5 * (3 * x**2 - 1) / 2, 7**0.5 * (5 * x**3 - 3 * x) / 2]
    )
