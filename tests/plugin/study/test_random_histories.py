"""After any sequence of edits, file swaps, moves and kills, a result is out of date or equals a run from scratch."""

import os
import random
import shutil
from contextlib import suppress

import pandas as pd
import pytest

from liqmap.liq_core.errors import InputError
from liqmap.ui.layers.outputs.databases import Database
from liqmap.ui.study.study_file import Study
from liqmap.ui.study.study_run import StudyRun
from support.disk import die, linux_only, was_killed
from support.qgis_runs import rows, run
from support.studies import (
    STRONG,
    STUDY_FOLDER,
    WEAK,
    bring_up_to_date,
    change_settings,
    correct_hole,
    freshness_of,
    trace_pond,
)

SEED_COUNT = int(os.environ.get("LIQMAP_SEEDS", "2"))
ROUNDS = 5


class Job:
    """A job folder with logs.csv and a study. Each method but `check` is something that can happen to it."""

    def __init__(self, study, rng, new_folder):
        self.study = study
        self.rng = rng
        self.new_folder = new_folder
        self.earlier_files = []

    @property
    def folder(self):
        return self.study.folder.parent

    def remember_files(self):
        files = [self.folder / "logs.csv", self.study.path, *self.study.folder.rglob("*.gpkg")]
        for path in sorted(files):
            if ".liqmap-" not in str(path):
                self.earlier_files.append((path.relative_to(self.folder), path.read_bytes(), path.stat().st_mtime_ns))

    def put_file(self, path, data, modified_ns):
        part = path.with_name("part")
        part.write_bytes(data)
        os.utime(part, ns=(modified_ns, modified_ns))
        part.replace(path)
        self.study = Study.open(self.study.folder)

    def edit_logs(self):
        path = self.folder / "logs.csv"
        logs = pd.read_csv(path)
        logs.loc[logs["bh_id"] == self.rng.choice(list(logs["bh_id"])), "gwl_m"] = self.rng.choice([0.2, 4.0, 6.0])
        self.put_file(path, logs.to_csv(index=False).encode(), path.stat().st_mtime_ns)

    def edit_shaking(self):
        change_settings(self.study, self.rng.choice([WEAK, STRONG]), SHAKING=self.rng.choice([200, 300, 400]))

    def edit_mesh(self):
        self.study.values["mesh"] = {"SIZE": self.rng.choice([1, 2])}
        self.study.save()

    def trace_a_pond(self):
        trace_pond(self.study, self.rng.uniform(100, 800), self.rng.uniform(100, 800))

    def correct_a_hole(self):
        correct_hole(self.study, f"H00{self.rng.randrange(10)}", "why", self.rng.random() < 0.5, gwl_m=0.1)

    def put_back_older_files(self):
        for name, data, modified_ns in self.rng.sample(self.earlier_files, 4):
            self.put_file(self.folder / name, data, modified_ns)

    def damage_a_result(self):
        path = self.rng.choice([step.table.path for step in freshness_of(self.study).steps.values()])
        if path.exists():
            data = path.read_bytes()
            written = self.rng.randrange(len(data) + 1)
            padding = self.rng.choice([0, len(data) - written])
            self.put_file(path, data[:written] + bytes(padding), path.stat().st_mtime_ns)

    def move_the_folder(self):
        moved = self.folder.rename(self.new_folder() / "job")
        self.study = Study.open(moved / STUDY_FOLDER)

    def kill_a_run(self):
        owner, name = self.rng.choice([(Database, "commit"), (Database, "store_style"), (StudyRun, "finish")])
        calls_left = [self.rng.randrange(4)]
        method = getattr(owner, name)

        def call_or_die(*arguments):
            calls_left[0] -= 1
            return method(*arguments) if calls_left[0] >= 0 else die()

        def recalculate_until_killed():
            setattr(owner, name, call_or_die)
            with suppress(InputError):
                bring_up_to_date(self.study)

        was_killed(recalculate_until_killed)

    def check(self, history):
        """Compare each result that is called up to date with a run from scratch, before and after a recalculation."""
        copy = shutil.copytree(self.folder, self.new_folder() / "job", ignore=shutil.ignore_patterns("results"))
        run("runstudy", STUDY=str(copy / STUDY_FOLDER / "study.liqmap"), FROM_SCRATCH=True)
        expected_steps = freshness_of(Study.open(copy / STUDY_FOLDER)).steps
        self.compare_with(expected_steps, history)
        if self.rng.random() < 0.7:
            bring_up_to_date(self.study)
            assert self.compare_with(expected_steps, history) == len(expected_steps), history

    def compare_with(self, expected_steps, history):
        """Return the number of steps that are up to date."""
        freshness = freshness_of(self.study)
        keys = [key for key in freshness.steps if freshness.is_up_to_date(key)]
        for key in keys:
            for name, table in freshness.steps[key].outputs.items():
                assert rows(table.source).equals(rows(expected_steps[key].outputs[name].source)), (key, history)
        return len(keys)


EDITS = (Job.edit_logs, Job.edit_shaking, Job.edit_mesh, Job.trace_a_pond, Job.correct_a_hole)
ACCIDENTS = (Job.put_back_older_files, Job.damage_a_result, Job.move_the_folder, Job.kill_a_run)


@linux_only
@pytest.mark.parametrize("seed", range(SEED_COUNT))
def test_a_result_is_out_of_date_or_equals_a_run_from_scratch(study, tmp_path_factory, seed):
    rng = random.Random(seed)
    job = Job(study, rng, lambda: tmp_path_factory.mktemp("移動"))
    history = []
    for _ in range(ROUNDS):
        job.remember_files()
        for event in [*rng.sample(EDITS, rng.randrange(3)), *rng.sample(ACCIDENTS, rng.randrange(1, 3))]:
            history.append(event.__name__)
            event(job)
        job.check(history)
