"""The kinds of break between syllables (Chou 2009), as small numbers that index tables."""

#: Tight and normal joins inside a prosodic word.
B0, B1 = 0, 1
#: Ends of a prosodic word, marked by a pitch reset, a short pause, or lengthening.
B2_1, B2_2, B2_3 = 2, 3, 4
#: Ends of a prosodic phrase and of a breath group.
B3, B4 = 5, 6
#: Before, between and after syllables that stand outside the sentence, such as fillers.
BPI, BP, BPO = 7, 8, 9
#: Stands for the break before a recording's first syllable.
START = 10

LABELS = ("B0", "B1", "B2-1", "B2-2", "B2-3", "B3", "B4", "BPI", "BP", "BPO")
#: How many labels, from the first, may fall between ordinary syllables.
N_ORDINARY = 7
PAUSED = frozenset({B2_2, B3, B4})

#: The least break that ends each kind of prosodic unit. Every later label ends it too.
UNIT_ENDS = {"word": B2_1, "phrase": B3, "group": B4}


def unit_lengths(breaks: list[int], least: int) -> list[int]:
    """The lengths of the runs of syllables that breaks of `least` or more divide."""
    lengths, length = [], 0
    for label in breaks:
        length += 1
        if label >= least:
            lengths.append(length)
            length = 0
    return [*lengths, length] if length else lengths
