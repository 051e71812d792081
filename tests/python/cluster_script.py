"""What test_cluster.py runs, in the folder of the card and the files. It leaves report.json."""

import json
import os
import pathlib
import signal
import threading

import distributed
import swage.cluster

FILES = sorted(pathlib.Path().glob("*.hepmc"))


def reweight(name, files=FILES, **options):
    reports = []
    summary = swage.cluster.reweight("card.yml", files, f"{name}.swage", **options,
                                     progress=lambda *report: reports.append(report))
    return {"progress": reports, "ok": summary.ok}


class Killer(distributed.SchedulerPlugin):
    """Kills the worker that has just finished the third file, and so holds its only copy."""

    def __init__(self, pids):
        self.pids, self.finished = pids, []

    def transition(self, key, start, finish, *_, worker=None, **__):
        if (start, finish) == ("processing", "memory") and "reweight_file" in key:
            self.finished.append(key)
            if len(self.finished) == 3:
                os.kill(self.pids[worker], signal.SIGKILL)


def kill_the_reader(client, pipe):
    """Kills the worker that has opened a named pipe, in the middle of its task."""
    with open(pipe, "w"):
        (worker,) = [worker for worker, tasks in client.processing().items() if tasks]
        os.kill(client.run(os.getpid, workers=[worker])[worker], signal.SIGKILL)


def reweight_a_deadly_file(client):
    os.mkfifo("deadly")
    client.cluster.scheduler.allowed_failures = 0
    threading.Thread(target=kill_the_reader, args=(client, "deadly")).start()
    try:
        reweight("error", ["deadly"], client=client)
    except swage.StateError as error:
        return str(error)


def main():
    report = {"default": reweight("default", workers=2)}
    with swage.cluster.local_client(2) as client:
        client.wait_for_workers(2)
        killer = Killer(client.run(os.getpid))
        client.cluster.scheduler.add_plugin(killer)
        report["killed"] = reweight("killed", client=client)
        report["killed"]["repeated"] = len(killer.finished) - len(FILES)
        try:
            reweight("error", [*FILES, "missing.hepmc"], client=client)
        except swage.FileError as error:
            report["error"] = str(error)
        report["deadly"] = reweight_a_deadly_file(client)
    pathlib.Path("report.json").write_text(json.dumps(report))


if __name__ == "__main__":
    main()
