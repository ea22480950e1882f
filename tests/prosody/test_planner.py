import pickle
from dataclasses import astuple
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from tests.prosody.made_up import phrase, random_sentence, word
from tts.errors import ModelError, OptionError
from tts.phonology import BASES
from tts.prosody import calm
from tts.prosody.contour import height
from tts.prosody.model import default_path
from tts.prosody.planner import SYSTEMS, Planner
from tts.reader import Reader
from tts.utterance import Ending, Style

SENTENCES = (
    (Path(__file__).parents[2] / "tools/benchmarks/listening/tuning.txt").read_text("utf-8").split()
)
FULL = Planner()


def some_phrases(count=20):
    rng = np.random.default_rng(0)
    return [p for _ in range(count) for p in random_sentence(rng)]


def totals(planner):
    """Seconds of Initials, Finals and pauses."""
    plans = [planner.plan(p) for p in some_phrases()]
    return np.sum([(p.initial_s.sum(), p.final_s.sum(), p.pause_s.sum()) for p in plans], axis=0)


def middle(planner, *syllables, **more):
    return planner.plan(phrase("si3 si3", *syllables, "si3 si3", **more))


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_syllable_gets_sane_targets(system):
    planner, bases = Planner(system), list(BASES)
    for start in range(0, len(bases), 12):
        said = [
            f"{base}{1 + k % 6}" for k, base in enumerate(bases[start : start + 12], start // 12)
        ]
        plan = planner.plan(phrase(*said))
        assert plan.f0_st.shape == (len(said), 5)
        assert np.abs(plan.f0_st).max() < 11
        assert plan.final_s.min() >= calm.FINAL_LIMITS_S[0] - 1e-9
        assert list(plan.initial_s > 0) == [bool(BASES[s[:-1]][0]) for s in said]
        assert np.abs(np.diff(plan.gain_db)).max(initial=0) < 3


@pytest.mark.parametrize("system", SYSTEMS)
def test_news_is_read_at_a_calm_pace(system):
    reader, planner, syllables, seconds = Reader(), Planner(system), 0, 0
    for sentence in SENTENCES:
        plans = [planner.plan(p) for p in reader.phrases(sentence)]
        syllables += sum(len(p.breaks) for p in plans)
        seconds += sum((p.initial_s + p.final_s + p.pause_s).sum() for p in plans)
        seconds -= plans[-1].pause_s[-1]
    assert 4.25 < syllables / seconds < 4.6


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("onset", ["s", "m"])
def test_the_six_tones_stay_distinct_after_every_tone(system, onset):
    planner = Planner(system)
    for before in range(1, 7):
        f0 = np.array([middle(planner, f"si{before} {onset}aa{t}").f0_st[3] for t in range(1, 7)])
        one, _, three, four, _, six = height(f0)
        assert one - 2 > three > six + 0.6 > four + 1.8
        two, five = f0[[1, 4], 3:].mean(axis=1)
        assert two > five + 0.8 > f0[5, 3:].mean() + 1.3


def test_the_baseline_has_one_contour_for_each_tone():
    plan = Planner("baseline").plan(phrase("maa3 maa1", "maa3", "maa4 maa3"))
    assert plan.f0_st[[2, 4]] == pytest.approx(plan.f0_st[[0, 0]])
    assert not plan.curve_st.any()


def test_the_thesis_systems_share_durations_and_differ_in_pitch():
    for said in some_phrases(3):
        baseline, by_word, full = (Planner(name).plan(said) for name in SYSTEMS[:3])
        for field in ("initial_s", "final_s", "pause_s", "gain_db", "breaks"):
            assert np.array_equal(getattr(baseline, field), getattr(full, field))
            assert np.array_equal(getattr(by_word, field), getattr(full, field))
        assert np.array_equal(by_word.curve_st, full.curve_st)
        assert np.abs(by_word.f0_st - full.f0_st).max() > 0.2
        assert np.abs(by_word.f0_st - baseline.f0_st).max() > 0.2


@pytest.mark.parametrize("system", ["word", "full", "plm"])
def test_pitch_is_continuous_where_the_voice_runs_on(system):
    f0 = Planner(system).plan(phrase("maa1 naa4", "aa1", "si4")).f0_st
    assert f0[:2, -1] == pytest.approx(f0[1:3, 0])
    assert abs(f0[2, -1] - f0[3, 0]) > 1


@pytest.mark.parametrize(("system", "tone"), list(product(["word", "full", "plm"], range(1, 7))))
def test_a_bare_question_rises(system, tone):
    asked, told = (
        Planner(system).plan(phrase("keoi5", "hai6", f"si{tone}", ending=ending)).f0_st[-1]
        for ending in (Ending.QUESTION, Ending.STATEMENT)
    )
    assert asked[-1] > asked[1] + 1.5
    assert asked[-1] > told[-1] + 2


def test_a_statement_ends_lower_than_a_clause_that_goes_on():
    told, going_on = (middle(FULL, "si3", ending=e).f0_st for e in (Ending.STATEMENT, Ending.COMMA))
    assert told[-1].mean() < going_on[-1].mean() - 0.3
    assert told[-1, -1] < told[-1, 1] < told[0, 1] - 1


@pytest.mark.parametrize("text", ["你去邊度？", "你去唔去學校？", "你今日放假呀？", "你想食飯嗎？"])
def test_a_question_word_or_a_particle_needs_no_rise(text):
    (said,) = Reader().phrases(text)
    f0 = FULL.plan(said).f0_st[-1]
    assert f0[-1] < f0[1] + 1.5


def test_syllables_lengthen_before_a_pause_and_checked_ones_are_short():
    assert FULL.plan(phrase("saa3", "saa3", "saa3")).final_s.argmax() == 2
    assert middle(FULL, "saak3").final_s[2] < middle(FULL, "saang3").final_s[2]


def test_a_lone_syllable_is_long_and_clear():
    plans = [FULL.plan(phrase(f"si{tone}")) for tone in range(1, 7)]
    assert min(plan.final_s[0] for plan in plans) > 0.25
    assert height(plans[2].f0_st[0]) == pytest.approx(0, abs=0.2)
    assert plans[1].f0_st[0, -1] - plans[1].f0_st[0, 1] > 5


def test_pauses_go_by_the_kind_of_break():
    endings = Ending.LIST, Ending.COMMA, Ending.STATEMENT
    pauses = [middle(FULL, ending=ending).pause_s[-1] for ending in endings]
    assert 0.1 < pauses[0] < pauses[1] < pauses[2] < 0.7
    assert middle(Planner(rate=2), pause_s=1.5).pause_s[-1] == 1.5
    assert middle(FULL, ending=Ending.NONE, pause_s=0.0).breaks[-1] == "B1"


@pytest.mark.parametrize("rate", [0.25, 0.5, 1.5, 2, 4])
def test_rate_changes_vowels_and_pauses_more_than_consonants(rate):
    normal, changed = totals(FULL), totals(Planner(rate=rate))
    assert changed.sum() * rate == pytest.approx(normal.sum(), rel=0.07)
    initials, finals, pauses = np.log(normal / changed) / np.log(rate)
    assert 0 < initials < 0.9
    assert initials < min(finals, pauses)
    assert (pauses > 1.5) == (rate > 1)  # at speed, pauses give way first


def test_styles_touch_only_their_words():
    plain = middle(FULL, "si1 si6")
    styled = middle(FULL, word("si1 si6", style=Style(rate=2, pitch=3, volume=0.5)))
    inside = np.array([0, 0, 1, 1, 0, 0])
    assert styled.f0_st == pytest.approx(plain.f0_st + 3 * inside[:, None])
    assert styled.gain_db == pytest.approx(plain.gain_db - 6.02 * inside, abs=0.01)
    fast = middle(Planner(rate=2), "si1 si6")
    assert styled.final_s == pytest.approx(np.where(inside, fast.final_s, plain.final_s))


@pytest.mark.parametrize(("rate", "style"), [(4, Style(100, 0, 0)), (0.25, Style(0.001, 0, 2))])
def test_extreme_styles_stay_finite_and_positive(rate, style):
    plan = middle(Planner(rate=rate), word("si1", style=style))
    assert 0 < plan.final_s[2] < 5
    assert np.isfinite(plan.gain_db).all()


def test_the_model_is_scaled_to_the_voices_range():
    narrow, wide = (middle(Planner(range_st=st), "si1 si4").f0_st for st in (7.5, 9.5))
    assert wide == pytest.approx(narrow * 9.5 / 7.5)
    assert np.ptp(middle(Planner(range_st=0.1), "si1 si4").f0_st) > 5


def test_a_file_is_spoken_as_full_unless_it_names_a_system():
    said, path = some_phrases(1)[0], default_path()
    for choice, same in ((path, "full"), (str(path), "full"), (f"plm:{path}", "plm")):
        assert np.array_equal(Planner(choice).plan(said).f0_st, Planner(same).plan(said).f0_st)


def test_unknown_systems_and_missing_files_are_named():
    with pytest.raises(OptionError, match=r"'ful'.*baseline, word, full, plm"):
        Planner("ful")
    with pytest.raises(ModelError, match=r"absent\.model"):
        Planner("absent.model")


def test_a_planner_keeps_no_state_and_can_be_pickled():
    first, second = some_phrases(1)
    before = FULL.plan(first).f0_st
    FULL.plan(second).f0_st[:] = 0
    assert np.array_equal(pickle.loads(pickle.dumps(FULL)).plan(first).f0_st, before)
    assert FULL.plan(phrase()).f0_st.shape == (0, 5)


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_phrase_is_planned_alike_whichever_others_it_is_taken_with(system):
    planner, phrases = Planner(system), [*some_phrases(), phrase("si2")]
    for said, together in zip(phrases, planner.plan_together(phrases), strict=True):
        for got, alone in zip(astuple(together), astuple(planner.plan(said)), strict=True):
            assert np.array_equal(got, alone)
