"""Signals, workers that end badly, the terminal, and --watch."""
import contextlib
import json
import os
import pty
import signal
import subprocess
import time
import unittest
from pathlib import Path

from support import EXAMPLES, PATIENCE, Case, claims, wait_for


def workers_of(process):
    return {int(word) for word in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()}


def is_running(process_id):
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Workers(Case):
    def reasons_after(self, signals, *options):
        """Sends each new worker the next signal, and returns why claims were left unproved."""
        process = self.start("verify", EXAMPLES / "stubborn_link.yaml", EXAMPLES / "perfect_link.yaml",
                             EXAMPLES / "best_effort_broadcast.yaml", "--jobs", "1", "--json", *options,
                             preexec_fn=lambda: os.nice(10))
        seen = set()
        for number in signals:
            worker = min(wait_for(lambda: workers_of(process) - seen))
            seen.add(worker)
            with contextlib.suppress(ProcessLookupError):
                os.kill(worker, number)
        report = json.loads(process.communicate(timeout=PATIENCE)[0])
        self.assertEqual(process.returncode, 1)
        self.assertEqual({claim["verdict"] for claim in report["components"][-1]["claims"]}, {"proved"})
        return [claim["obligation"]["reason"] for component in report["components"] for claim in component["claims"]
                if claim["verdict"] != "proved"]

    # The first worker is still at the smoke test when it is hit, and the second at a claim.

    def test_a_killed_worker_costs_one_claim(self):
        self.assertIn("the worker was killed by signal 9 (Killed)", self.reasons_after([signal.SIGKILL] * 2))

    def test_a_crash_costs_one_claim(self):
        self.assertIn("the worker crashed with signal 6 (Aborted)", self.reasons_after([signal.SIGABRT] * 2))

    def test_a_worker_that_hangs_is_timed_out(self):
        self.assertIn("time-out", self.reasons_after([signal.SIGKILL, signal.SIGSTOP], "--timeout", "2"))

    def test_the_memory_cap_gives_unproved(self):
        for megabytes in [1, 20]:
            report = self.report("verify", "relay.yaml", "--memory", megabytes, "--timeout", "1", status=1)
            self.assertIn("out of memory", claims(report)["confirms"]["obligation"]["reason"])

    def test_time_stopped_is_not_counted(self):
        process = self.start("verify", EXAMPLES / "perfect_link.yaml", "--jobs", "1", "--timeout", "3", "--strict",
                             start_new_session=True)
        wait_for(lambda: workers_of(process))
        os.killpg(process.pid, signal.SIGSTOP)
        time.sleep(4)
        os.killpg(process.pid, signal.SIGCONT)
        output, errors = process.communicate(timeout=PATIENCE)
        self.assertEqual((process.returncode, errors), (0, ""), output)

    def test_simulate_has_limits(self):
        endless = ["simulate", "relay.yaml", "--runs", 10 ** 15]
        self.assertRegex(self.tlcv(*endless, "--timeout", "2")[1], r"warning: .* stopped after \d+ runs?: time-out")
        self.assertRegex(self.tlcv(*endless, "--memory", "1", status=1)[1], r"error: .* out of memory")


class Ending(Case):
    def start_long_run(self, **options):
        process = self.start("verify", "relay.yaml", "--only", "honest", "--timeout", "1000", "--html", "report.html",
                             **options)
        return process, wait_for(lambda: workers_of(process))

    def test_ctrl_c_leaves_no_process_and_the_old_report(self):
        self.write("report.html", "old")
        files = sorted(os.listdir(self.folder))
        process, workers = self.start_long_run(start_new_session=True,
                                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        os.killpg(process.pid, signal.SIGINT)
        self.assertEqual(process.communicate(timeout=PATIENCE), ("", ""))
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertFalse(any(Path(f"/proc/{worker}").exists() for worker in workers))
        self.assertEqual((sorted(os.listdir(self.folder)), self.read("report.html")), (files, "old"))

    def test_workers_end_with_a_parent_that_is_killed(self):
        process, workers = self.start_long_run()
        process.kill()
        wait_for(lambda: not any(map(is_running, workers)))
        self.assertFalse((self.folder / "report.html").exists())


class Terminal(Case):
    def on_terminal(self, *arguments):
        ours, theirs = pty.openpty()
        self.start(*arguments, stdout=theirs, stderr=theirs)
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError), open(ours, "rb", buffering=0) as terminal:
            while block := terminal.read(4096):
                shown += block
        return shown.decode()

    def test_colour_and_progress_only_on_a_terminal(self):
        shown = self.on_terminal("verify", "counter.yaml")
        self.assertIn("\033[32mproved", shown)
        self.assertRegex(shown, r"\[\d/2\] .*\r +\r")
        self.assertNotRegex("".join(self.tlcv("verify", "counter.yaml", status=1)), "[\033\r]|/2]")

    def test_simulate_shows_progress(self):
        self.assertRegex(self.on_terminal("simulate", "relay.yaml", "--runs", 10 ** 9, "--timeout", "1"),
                         r"\[\d+/1000000000\]")

    def test_no_color(self):
        self.environment["NO_COLOR"] = "1"
        shown = self.on_terminal("verify", "counter.yaml")
        self.assertIn("proved", shown)
        self.assertNotIn("\033", shown)

    def test_a_files_name_cannot_drive_the_terminal(self):
        self.write("a\033[2J\n.yaml", self.read("counter.yaml"))
        self.assertNotIn("\033", "".join(self.tlcv("verify", "a\033[2J\n.yaml", status=1)))


class Watch(Case):
    def expect(self, process, text):
        self.assertTrue(any(text in line for line in process.stdout), text)

    def test_it_follows_edits_imports_and_new_files(self):
        self.write("watched/relay.yaml", self.read("relay.yaml"))
        process = self.start("verify", "watched", "--include", ".", "--watch", "--timeout", "1000",
                             stderr=subprocess.STDOUT)
        wait_for(lambda: workers_of(process))
        self.edit("watched/relay.yaml", "    honest: hear(p, b)@q <~ say(q, b)@p\n", "")
        self.expect(process, "1 of 1 property proved")
        self.edit("wire.yaml", "emit get", "emit got")
        self.expect(process, "wire.yaml:16:33: error")
        self.edit("wire.yaml", "emit got", "emit get")
        self.expect(process, "1 of 1 property proved")
        self.write("watched/counter.yaml", self.read("counter.yaml"))
        self.expect(process, "2 of 3 properties proved")


if __name__ == "__main__":
    unittest.main()
