"""What GitHub's workflows run, and what they are allowed to do meanwhile."""

import yaml

from tools.cells import ROOT

WORKFLOWS = [yaml.safe_load(file.read_text("utf-8")) for file in ROOT.glob(".github/workflows/*.yml")]


def commands(job):
    return "\n".join(step.get("run", "") for step in job["steps"])


def test_the_tests_run_on_pushes_and_pull_requests():
    [workflow] = [w for w in WORKFLOWS if any("make test" in commands(job) for job in w["jobs"].values())]
    assert {"push", "pull_request"} <= set(workflow[True])  # YAML reads the key "on" as True


def test_a_job_that_runs_our_code_can_write_nothing():
    jobs = [(w, job) for w in WORKFLOWS for job in w["jobs"].values() if "make " in commands(job)]
    assert len(jobs) >= 2
    for workflow, job in jobs:
        assert job.get("permissions", workflow["permissions"]) == {"contents": "read"}
        [checkout] = [step for step in job["steps"] if step.get("uses", "").startswith("actions/checkout")]
        assert checkout["with"]["persist-credentials"] is False
