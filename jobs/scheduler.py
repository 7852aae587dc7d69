"""`safeweek serve`: wakes at the scheduled time and every minute, and does whatever is due."""

import logging
import signal
import threading
from dataclasses import replace
from datetime import UTC, date, datetime
from time import sleep

from apscheduler.schedulers.background import BackgroundScheduler

from jobs.delivery import Delivery, deliver_due, due_mails
from jobs.failures import explanation
from jobs.heartbeat import HEARTBEAT_SECONDS, heartbeat_file
from jobs.home import Home, StoppedError
from jobs.letters import queue_refusals
from jobs.monitor import ping
from jobs.retention import forget_old_data
from jobs.schedule import next_due, start_watching
from jobs.weekly import run_holding_the_lock
from planner import InputError, Week

log = logging.getLogger("safeweek")


class Watch:
    """What the scheduler does each time it wakes."""

    def __init__(self, home: Home) -> None:
        self.home = home
        self._tidied_on: date | None = None
        self._complaint = ""
        self._awake = threading.Lock()

    def wake(self) -> None:
        with self._awake:
            try:
                self._reload_settings()
                self._do_what_is_due()
            except StoppedError as error:
                log.info("%s", error)
            except Exception as error:
                log.error("%s", self.home.settings.without_secrets(explanation(error)))

    def _reload_settings(self) -> None:
        try:
            self.home = replace(self.home, settings=Home.open(self.home.folder).settings)
            self._complaint = ""
        except InputError as error:
            if str(error) != self._complaint:
                log.error("The earlier settings stay in force, because:\n%s", error)
            self._complaint = str(error)

    def _do_what_is_due(self) -> None:
        home = self.home
        untidy = self._tidied_on != home.today()
        if not (untidy or next_due(home).at <= home.now() or due_mails(home)):
            return
        # Another process may have done the work while this one waited for the lock.
        with home.exclusively():
            due = next_due(home)
            if due.at <= home.now():
                log.info("Planning %s.", due.week)
                outcome = run_holding_the_lock(home, due.week, due.trigger)
                log.info("%s", outcome.message)
                for warning in outcome.warnings:
                    log.warning("%s", warning)
                self._follow_up(outcome.delivery)
                self.announce()
            elif due_mails(home):
                self._follow_up(deliver_due(home))
            if untidy:
                forget_old_data(home)
                self._tidied_on = home.today()

    def _follow_up(self, delivery: Delivery) -> None:
        home = self.home
        log.info("%s", delivery.describe())
        for problem in delivery.problems:
            log.warning("%s", problem)
        if delivery.refused:
            with home.store.write() as tables:
                for week in (Week.of(home.today()), home.next_week()):
                    queue_refusals(home, tables, week)
        planned = next_due(home).trigger == "schedule"
        if delivery.complete and planned and (warning := ping(home)):
            log.warning("%s", warning)

    def announce(self) -> None:
        moment = max(next_due(self.home).at, self.home.now())
        log.info("Next run: %s.", f"{self.home.local(moment):%a %Y-%m-%d %H:%M %Z}")


def serve(home: Home) -> None:
    """Returns after SIGTERM or SIGINT, once the mail in hand is sent. For the main thread."""
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: home.stopping.set())
    start_watching(home)
    watch, heartbeat = Watch(home), heartbeat_file(home.folder)
    schedule, now = home.settings.schedule, datetime.now(UTC)
    scheduler = BackgroundScheduler(
        timezone=home.zone, job_defaults={"coalesce": True, "misfire_grace_time": None}
    )
    # The day goes by its name: APScheduler 3 counts from Monday, where cron counts from Sunday.
    at = {"day_of_week": schedule.day, "hour": schedule.time.hour, "minute": schedule.time.minute}
    scheduler.add_job(watch.wake, "cron", **at)
    scheduler.add_job(watch.wake, "interval", minutes=1, next_run_time=now)
    scheduler.add_job(heartbeat.touch, "interval", seconds=HEARTBEAT_SECONDS, next_run_time=now)
    log.info("Watching %s.", home.folder)
    watch.announce()
    scheduler.start()
    try:
        # Waiting on the event itself could deadlock with the signal handler that sets it.
        while not home.stopping.is_set():
            sleep(0.2)
    finally:
        scheduler.shutdown()
        heartbeat.unlink(missing_ok=True)
    log.info("Stopped.")
