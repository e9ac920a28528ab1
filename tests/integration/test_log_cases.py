"""Failure logs as users have them. Most hold the 12 failures of reference.csv."""
import bz2
import csv
import datetime
import gzip
import io
import lzma
import re
import subprocess
import tarfile
import zipfile

import openpyxl
import pytest
from support import CASES, exafault, refusal, run

FOLDER = CASES / "logs"
REFERENCE = FOLDER / "reference.csv"
HOUR = 3600
with open(REFERENCE) as file:
    FAILURES = [(datetime.datetime.fromisoformat(row[0]), row[1])
                for row in list(csv.reader(file))[1:]]
MTBF = (FAILURES[-1][0] - FAILURES[0][0]).total_seconds() / 11


def fit(log, *words):
    return run(FOLDER / log, *words, command="fit")


def assert_is_reference(result):
    assert (result["events"], result["mtbf"]) == (12, pytest.approx(MTBF, rel=1e-9))
    assert f"'{result['columns']['time']}'" in result["notes"][0]


def replay(log, work="80d", **trace):
    result = run(FOLDER / "campaign.yaml", command="campaign", campaign__work=work,
                 faults__trace={"file": FOLDER / log, **trace})
    return result["strategies"]["restart"], result


@pytest.mark.parametrize("log", [
    "reference.csv", "install-date.csv", "duration-as-time.csv", "sacctmgr-cluster-rows.txt",
    "sinfo-R.txt", "compressed.csv.gz", "cp1252.csv", "workbook.xlsx", "header-no-time-word.csv"])
def test_these_hold_the_reference_failures(log):
    assert_is_reference(fit(log))


def test_outages_become_the_repair_time_of_the_snippet_and_of_a_replay():
    with open(FOLDER / "duration-as-time.csv") as file:
        mean_s = sum(float(row["hours"]) for row in csv.DictReader(file)) / 12 * HOUR
    result = fit("duration-as-time.csv")
    assert result["repair_time"]["mean"] == pytest.approx(mean_s, rel=0.005)
    assert f"repair_time: {mean_s / HOUR:.2f} h" in result["snippet"]
    for given, used in ({}, "19560s"), ({"spares__repair_time": "1d"}, "86400s"):
        scenario = run(FOLDER / "campaign.yaml", command="campaign", **given,
                       faults__trace__file=FOLDER / "duration-as-time.csv")["scenario"]
        assert scenario["spares"]["repair_time"] == used


def test_gaps_are_not_times():
    assert fit("gap-list.csv", "--time-unit", "h")["mtbf"] == pytest.approx(132.9 * HOUR)


@pytest.mark.parametrize("down, up", [("DOWN", "RESUME"), ("firing", "resolved"), ("aus", "ein")])
def test_rows_of_repairs_are_seen_from_their_pattern(down, up, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text((FOLDER / "repair-rows.csv").read_text().replace("DOWN", down)
                   .replace("RESUME", up))
    assert f"--where state={down}" in refusal("fit", log)
    result = fit(log, "--where", f"state={down}")
    assert_is_reference(result)
    assert result["repair_time"] == fit("duration-as-time.csv")["repair_time"]


def test_a_real_choice_of_columns_is_put_to_the_user(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("seen,logged\n" + "".join(f"{time},{time:%Y-%m}-28\n" for time, _ in FAILURES))
    message = refusal("fit", log)
    assert "'seen'" in message and "'logged'" in message and "--time-column" in message
    assert_is_reference(fit(log, "--time-column", "seen"))


@pytest.mark.parametrize("log, change", [
    ("sacctmgr-cluster-rows.txt", str.upper),
    ("sacctmgr-cluster-rows.txt", lambda text: re.sub(r"(?m)^[^|]*\|[^|]*\|", "", text)),
    ("sinfo-R.txt", lambda text: text.replace(" ", "\N{NO-BREAK SPACE}")),
    ("reference.csv", lambda text: text.replace("2024-01-09", "２０２４-01-09"))])
def test_other_spellings_give_the_same_failures(log, change, tmp_path):
    (tmp_path / log).write_text(change((FOLDER / log).read_text()))
    assert_is_reference(fit(tmp_path / log))


def test_a_length_is_not_taken_for_the_time_beside_a_spreadsheets_dates(tmp_path):
    (tmp_path / "log.csv").write_text("time_down,hours\n45294.2,9\n45300.6,4\n45314.1,7\n")
    assert "--time-column" in refusal("fit", tmp_path / "log.csv")


def test_a_row_that_begins_with_a_hash_is_a_row():
    result = fit("hash-rows.csv")
    assert (result["events"], result["mtbf"]) == (40, pytest.approx(12 * HOUR, rel=0.01))


def test_failures_on_one_day_all_count():
    result = fit("dates-only.csv")
    assert result["mtbf"] == pytest.approx(10.5 * HOUR, rel=0.01)
    assert "shapes are unreliable" in " ".join(result["notes"])


def test_a_daemons_log_is_no_table():
    assert "no table" in refusal("fit", FOLDER / "slurmctld.log")


def test_every_replica_meets_an_early_burst():
    assert replay("early-burst.csv", "10d", start="0s")[0]["faults"]["mean"] == 4


@pytest.mark.parametrize("log", ["node-ranges.txt", "slurm-nodelist.txt"])
def test_a_node_list_strikes_those_nodes(log):
    assert replay(log, "1d", start="0s")[0]["faults"]["mean"] == 4
    faults = run(FOLDER / "campaign.yaml", campaign=None, spares__nodes=4,
                 faults__trace__file=FOLDER / log)["faults"]
    assert [fault["host"] for fault in faults] == [f"node-{i}" for i in range(37, 41)]


def test_numbers_are_the_platforms_hosts_unless_the_log_is_of_another_machine():
    logs = ["node-numbers.csv", "node-numbers-plus-one.csv"]
    assert [replay(log, start="0s")[0]["faults"]["mean"] for log in logs] == [2, 2]
    assert "faults.trace.nodes" in " ".join(replay(logs[1])[1]["notes"])
    for log in logs:
        expected = 8000 * 24 * HOUR / fit(log)["mtbf"] * 48 / 960
        faults = replay(log, "8000d", nodes=960)[0]["faults"]["mean"]
        assert faults == pytest.approx(expected, rel=0.05)


def test_slurms_events_are_read_aligned_too(tmp_path):
    log = tmp_path / "events.txt"
    rows = [("NodeName", "TimeStart", "TimeEnd", "State", "Reason"),
            ("-" * 10, "-" * 19, "-" * 19, "-" * 6, "-" * 20),
            ("", "2023-06-01T00:00:00", "Unknown", "", "Cluster Registered"),
            *((node, time.isoformat(), (time + datetime.timedelta(hours=2)).isoformat(), "DOWN*",
               "Not responding") for time, node in FAILURES)]
    log.write_text("".join("{:<10} {:>19} {:>19} {:>6} {:>20}\n".format(*row) for row in rows))
    result = fit(log)
    assert_is_reference(result)
    assert result["repair_time"]["mean"] == 2 * HOUR


def zipped(data):
    with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as writer:
        writer.writestr("log.csv", data)
    return archive.getvalue()


def tarred(data):
    with tarfile.open(fileobj=(archive := io.BytesIO()), mode="w:gz") as writer:
        member = tarfile.TarInfo("logs/log.csv")
        member.size = len(data)
        writer.addfile(member, io.BytesIO(data))
    return archive.getvalue()


def zstd(data):
    return subprocess.check_output(["zstd"], input=data)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zstd, zipped, tarred])
def test_a_packed_log_is_read_whole_or_not_at_all(pack, tmp_path):
    log = tmp_path / "log"
    log.write_bytes(packed := pack(REFERENCE.read_bytes()))
    assert_is_reference(fit(log))
    log.write_bytes(packed[:len(packed) // 2])
    assert str(log) in refusal("fit", log)


def test_unpacking_ends_at_its_limit(tmp_path):
    (tmp_path / "log.gz").write_bytes(gzip.compress(b"0" * 10**7) * 2000)
    assert "200 MB" in exafault("fit", tmp_path / "log.gz", status=2, timeout=120).stderr


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
def test_a_workbooks_dates_are_told_by_their_style(epoch, tmp_path):
    book = openpyxl.Workbook()
    book.epoch = epoch
    for row in [["Outages & repairs"], [], ["ticket", "node", None, "seen"],
                *([45000 + i, node, None, time] for i, (time, node) in enumerate(FAILURES))]:
        book.active.append(row)
    book.create_sheet("other").append(["time"])
    book.save(tmp_path / "log.xlsx")
    assert_is_reference(fit(tmp_path / "log.xlsx"))
