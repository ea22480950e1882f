from tts.units.tonal import HEIGHTS, LEFT_RANK, RIGHT_RANK, substitutes


def prefers(tone, left, better, worse):
    order = substitutes(tone, left)
    return order.index(better) < order.index(worse)


def test_the_papers_example():
    """jat1 after gau2: the paper's substitutes are left tones 5, 4 and 1, in that order."""
    assert [left for left in substitutes(1, 2) if left in (5, 4, 1)] == [5, 4, 1]


def test_rule_1_keeps_the_slope_before_the_shape():
    # Tone 3 is entered from above after tone 1. So it is after the rising 2, but not after 6.
    assert substitutes(3, 1)[0] == 2


def test_rule_2_keeps_the_shape_before_the_size_of_the_step():
    # Into tone 1 after 6, the rising 5 makes the nearer step, but the level 3 and 4 come first.
    assert prefers(1, 6, 3, 5)
    assert prefers(1, 6, 4, 5)


def test_rule_3_takes_the_closest_smaller_step():
    assert substitutes(1, 4)[:2] == [6, 3]
    assert prefers(1, 6, 3, 4)  # 4 is closer, but makes a larger step


def test_rule_4_avoids_tone_2_where_the_others_cannot_choose(monkeypatch):
    # The rising tones tie under the first three rules only if they are equally high.
    monkeypatch.setitem(HEIGHTS, 2, HEIGHTS[5])
    assert prefers(1, 4, 5, 2)


def test_a_matching_left_tone_outweighs_the_right_one():
    assert LEFT_RANK[1, 2, 2] == 0
    assert 0 < RIGHT_RANK < min(LEFT_RANK[1, 2, left] for left in (0, 1, 3, 4, 5, 6))
