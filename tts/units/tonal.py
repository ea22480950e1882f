"""Which tonal context can stand in for which (Fung and Meng, section 4)."""

import numpy as np

from tts.phonology import RISING_TONES, TONES

#: The middle of each tone on Chao's scale: 55, 35, 33, 21, 23 and 22.
HEIGHTS = {1: 5.0, 2: 4.0, 3: 3.0, 4: 1.5, 5: 2.5, 6: 2.0}


def substitutes(tone: int, left: int) -> list[int]:
    """The left tones that may replace `left` before `tone`, best first, by the four rules."""
    wanted = HEIGHTS[tone] - HEIGHTS[left]

    def faults(other: int) -> tuple[bool, bool, bool, float, bool]:
        step = HEIGHTS[tone] - HEIGHTS[other]
        return (
            (step > 0, step < 0) != (wanted > 0, wanted < 0),  # 1: keep the slope
            (other in RISING_TONES) != (left in RISING_TONES),  # 2: keep the left tone's shape
            abs(step) > abs(wanted),  # 3: a smaller movement...
            abs(abs(step) - abs(wanted)),  # ...but the closest
            other == 2,  # 4: tone 2 overshoots into the next syllable
        )

    return sorted((other for other in TONES if other != left), key=faults)


def _left_ranks() -> list[list[list[int]]]:
    # A pause moves the pitch less than a wrong tone does, so it stands in the middle.
    ranks = [[[3 * (have != want) for have in range(7)] for want in range(7)] for _ in range(7)]
    for tone in TONES:
        for left in TONES:
            for rank, other in enumerate(substitutes(tone, left), 1):
                ranks[tone][left][other] = rank
    return ranks


#: [tone, wanted left tone, a token's left tone]: 0 for a match, up to 5. Tone 0 is a pause.
LEFT_RANK = np.array(_left_ranks(), np.float32)
#: A wrong right tone counts for less than any step of `LEFT_RANK`.
RIGHT_RANK = 0.5
