"""Score us and the peers on the files of HKCanCor that we did not learn from.

    python tools/benchmark_reading.py

A syllable is right if it has the corpus's Jyutping, tone included. Each system gets each utterance
as plain text. Segmentation is the F1 score of words whose two ends are both the corpus's.
"""

import re

import hkcancor
import peers

from tts.text.characters import HAN
from tts.text.reader import Reader


def accuracy(read, utterances):
    """The percentage of right syllables: strictly, and with free variants counted as one."""
    total = strict = lenient = 0
    for tokens in utterances:
        said = read(hkcancor.text_of(tokens))
        for start, token in hkcancor.labels_of(tokens):
            for place, right in enumerate(token.jyutping, start):
                total += 1
                strict += said.get(place) == right
                lenient += peers.without_variants(said.get(place)) == peers.without_variants(right)
    return total, 100 * strict / total, 100 * lenient / total


def segmentation_f1(segment, utterances):
    right = found = wanted = 0
    for tokens in utterances:
        gold = {(start, start + len(token.text)) for start, token in hkcancor.labels_of(tokens)}
        scored = {place for span in gold for place in range(*span)}
        spans = {span for span in segment(hkcancor.text_of(tokens)) if span[0] in scored}
        right, found, wanted = right + len(spans & gold), found + len(spans), wanted + len(gold)
    return 200 * right / (found + wanted)


def segmenters():
    import jieba
    import pycantonese

    reader = Reader()

    def ours(text):
        words = (word for phrase in reader.phrases(text) for word in phrase.words)
        return [(word.spans[0][0], word.spans[-1][1]) for word in words]

    def by_runs(cut):
        def segment(text):
            for run in re.finditer(f"[{HAN}]+", text):
                place = run.start()
                for word in cut(run[0]):
                    yield place, (place := place + len(word))

        return segment

    jieba.setLogLevel("ERROR")
    return {
        "say-yue": ours,
        "jieba": by_runs(jieba.cut),
        "pycantonese": by_runs(pycantonese.segment),
    }


def main():
    utterances = list(hkcancor.utterances(held_out=True))
    print("| System | Syllables | Right, % | With variants, % |\n|---|---|---|---|")
    for name, read in [("say-yue", peers.ours()), *peers.installed()]:
        print("| {} | {:,} | {:.1f} | {:.1f} |".format(name, *accuracy(read, utterances)))
    print("\n| Segmenter | Word F1, % |\n|---|---|")
    for name, segment in segmenters().items():
        print(f"| {name} | {segmentation_f1(segment, utterances):.1f} |")


if __name__ == "__main__":
    main()
