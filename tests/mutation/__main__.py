"""Mutation testing. `python -m tests.mutation calc` prints each mutant that no test notices."""

import argparse
import json
import math
import random
import sys
from collections import Counter
from pathlib import Path

import pytest

from tests.mutation import mutants
from tests.mutation.subjects import SUBJECTS
from tests.mutation.trials import SURVIVED, UNREACHED, Trials

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("subject", choices=SUBJECTS)
parser.add_argument("--only", nargs="+", default=[""], metavar="PATH", help="files or folders of the subject")
parser.add_argument("--sample", type=int, help="try so many mutants, drawn with a fixed seed")
parser.add_argument("--timeout", type=float, default=math.inf, help="seconds of tests for each mutant")
parser.add_argument("--record", type=Path, help="keep outcomes here, and skip those killed before")
options = parser.parse_args()
subject = SUBJECTS[options.subject]
paths = [path for path in subject.paths if path.startswith(tuple(options.only))]


def judge(trials):
    recorded = options.record.read_text().splitlines() if options.record and options.record.exists() else []
    earlier = dict(map(json.loads, recorded))
    found, repeats, tally = [], Counter(), Counter()
    for path in paths:
        for mutant in mutants.of_file(path, subject.changes):
            repeats[mutant.name] += 1
            if subject.chooses(mutant) and (subject.has_constants or not mutant.at_import):
                found.append((f"{mutant.name} #{repeats[mutant.name]}", mutant))
    drawn = sorted(random.Random(0).sample(range(len(found)), min(options.sample or len(found), len(found))))
    print(f"Trying {len(drawn)} of {len(found)} mutants", flush=True)
    for name, mutant in sorted((found[n] for n in drawn), key=lambda pair: pair[1].at_import):
        outcome = earlier.get(name, SURVIVED)
        if outcome in (SURVIVED, UNREACHED):
            outcome = trials.outcome(mutant)
            if options.record:
                with options.record.open("a") as record:
                    print(json.dumps([name, outcome]), file=record)
        if outcome in (SURVIVED, UNREACHED):
            print(
                f"{mutant.path}:{mutant.line} {outcome}\n  - {mutant.before}\n  + {mutant.after}", flush=True
            )
        tally[outcome if outcome in (SURVIVED, UNREACHED) else "killed"] += 1
    print(", ".join(f"{count} {outcome}" for outcome, count in tally.most_common()))


QUIETLY = ["-qq", "-s", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-p", "no:warnings"]
sys.exit(
    pytest.main(
        [*QUIETLY, "--disable-plugin-autoload", *subject.tests],
        [Trials(paths, judge, options.timeout, subject.has_constants)],
    )
)
