"""The `number` and `placeholder` checks: the human translations that they flag, and the planted
faults that they catch.

Faults go into the translations that were not flagged, one at a time. News has no placeholders, so
some are first put into both sides. A fault is caught if its segment gets a problem of that kind.
"""

import random
import re
import time
from collections import Counter

from shared.checks.markup import placeholder_problems
from shared.checks.numbers import number_problems
from shared.checks.untranslated import untranslated_problems
from shared.contracts.checks import TranslatedSegment
from shared.formats.memories import read_memory
from tests.benchmarks.measuring import folders

PLANTED = 500  # of each kind
NUMERAL = re.compile(r"\d+(?:[.,]\d+)*")
VARIABLES = ("{0}", "{name}", "%s", "%1$d", "%(count)s", "{{user}}", "${total}", "<x1/>", "[X7X]")
TAGS = (("<b>", "</b>"), ('<a href="/help">', "</a>"), ("<g1>", "</g1>"))


def other_digit(number, chance):
    place = chance.choice([place for place, letter in enumerate(number) if letter.isdigit()])
    digit = chance.choice([digit for digit in "0123456789" if digit != number[place]])
    return number[:place] + digit + number[place + 1 :]


NUMBER_FAULTS = {
    "a digit changed": other_digit,
    "two digits swapped": lambda number, _: re.sub(r"(\d)(\d)$", r"\2\1", number),
    "a digit dropped": lambda number, _: re.sub(r"(?<=\d)\d$", "", number),
    "a zero added": lambda number, _: re.sub(r"^[1-9]\d*", r"\g<0>0", number),
    "a separator lost": lambda number, _: re.sub(r",(?=\d\d?$)", "", number),
    "a number left out": lambda number, _: "",
    "a number added": lambda number, chance: f"{number} ({chance.randrange(2, 500)})",
}
PLACEHOLDER_FAULTS = {
    "a placeholder lost": lambda code, _: "",
    "a placeholder doubled": lambda code, _: f"{code} {code}",
    "a placeholder changed": lambda code, chance: chance.choice(("{1}", "%d", "{Name}", "<i>")),
    "a placeholder broken": lambda code, _: f"{code[0]} {code[1:-1]}",
}


def with_number_fault(segment, fault, chance):
    numerals = list(NUMERAL.finditer(segment.target))
    if not numerals:
        return None
    numeral = chance.choice(numerals)
    wrong = fault(numeral[0], chance)
    if wrong == numeral[0]:
        return None
    target = segment.target[: numeral.start()] + wrong + segment.target[numeral.end() :]
    return TranslatedSegment(segment.source, target)


def with_codes(text, codes, chance):
    words = text.split()
    places = sorted(chance.randint(0, len(words)) for _ in codes)
    for place, code in reversed(list(zip(places, codes, strict=True))):
        words.insert(place, code)
    return " ".join(words)


def with_placeholder_fault(segment, fault, chance):
    codes = [chance.choice(VARIABLES), *chance.choice(TAGS)]
    wrong = list(codes)
    if fault:
        place = chance.randrange(len(codes))
        wrong[place] = fault(codes[place], chance)
    source = with_codes(segment.source, codes, chance)
    return TranslatedSegment(source, with_codes(segment.target, wrong, chance))


def count_flagged(segments, plant, fault, check, languages):
    chance = random.Random(1)
    outcomes = Counter()
    for segment in chance.sample(segments, len(segments)):
        if outcomes.total() == PLANTED:
            break
        if faulty := plant(segment, fault, chance):
            outcomes[bool(check(faulty, *languages))] += 1
    return outcomes


def report(name, outcomes):
    share = outcomes[True] / max(outcomes.total(), 1)
    print(f"  {name:32}{outcomes[True]:6,} of {outcomes.total():6,}  {share:6.1%}")


def report_faults(segments, plant, faults, check, languages):
    every = Counter()
    for name, fault in faults.items():
        outcomes = count_flagged(segments, plant, fault, check, languages)
        report(name, outcomes)
        every += outcomes
    report("all", every)


def measure(data, work, target):
    languages = ("en", target)
    units = read_memory(data / "memories" / f"news.en-{target}.tsv.xz", *languages)
    segments = [TranslatedSegment(*unit) for unit in units]

    started = time.process_time()
    checks = (number_problems, placeholder_problems, untranslated_problems)
    problems = [
        [problem for check in checks for problem in check(segment, *languages)]
        for segment in segments
    ]
    speed = len(segments) / (time.process_time() - started)
    codes = [{problem.code for problem in row} for row in problems]
    print(f"Human translations flagged, at {speed:,.0f} units a second of processor time")
    for code in ("number", "placeholder", "untranslated"):
        report(code, Counter(code in row for row in codes))
    report("number or placeholder", Counter(bool(row - {"untranslated"}) for row in codes))
    lines = (
        f"{' '.join(problem.detail for problem in row)}\t{segment.source}\t{segment.target}\n"
        for segment, row in zip(segments, problems, strict=True)
        if row
    )
    (work / f"flagged.en-{target}.tsv").write_text("".join(lines))  # to be read

    sound = [segment for segment, row in zip(segments, problems, strict=True) if not row]
    control = count_flagged(sound, with_placeholder_fault, None, placeholder_problems, languages)
    report("placeholder, with sound ones", control)
    print("Planted faults caught")
    report_faults(sound, with_number_fault, NUMBER_FAULTS, number_problems, languages)
    report_faults(
        sound, with_placeholder_fault, PLACEHOLDER_FAULTS, placeholder_problems, languages
    )


def main():
    data, work = folders(__doc__)
    for target in ("de", "ru", "zh", "ja"):
        print(f"en-{target}")
        measure(data, work, target)


if __name__ == "__main__":
    main()
