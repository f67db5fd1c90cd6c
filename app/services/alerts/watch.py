"""A refresh's part in alerts: looking for what to tell, and sending it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.services.alerts import feeds, forecasts, outbox
from gridward.app.services.alerts.concern import Concern
from gridward.app.services.alerts.delivery import deliver
from gridward.app.services.alerts.destinations import Destination
from gridward.app.services.alerts.fallback import has_told_of_breakdown
from gridward.engine.wording import counted
from gridward.etl.refresh.bookkeeping import constant, data_fingerprint, insert_rows
from gridward.etl.refresh.history import described
from gridward.schema.copies import writing_quietly
from gridward.schema.results.alerts import Topic
from gridward.schema.results.upkeep import Step
from gridward.schema.sql import Connection, fetch_value, has_rows
from gridward.schema.store import utc_now

_CLOSING_STEPS = ("check", "backup", "publish", "parquet")
_OIL_VIEWS = (
    *("oil_tests", "works", "assets", "asset_classes"),
    *("own_health_models", "own_health_lookups"),
)
_KILLED = Concern(
    subject="killed",
    title="A refresh was killed",
    message="A refresh ended before its work was done. The next one has taken over.",
)


@dataclass
class Watch:
    """It looks twice. First before the checks and copies, so that a forecast does not wait for
    them and they hold what was sent. Then for their own failures."""

    workspace: Folder
    settings: Mapping[str, Any] | None
    """None if they cannot be read. Only that can be told then, and nothing has cleared."""
    destinations: Sequence[Destination]
    steps: list[Step]
    """The refresh's, which it reads and adds to."""
    warnings: list[str]
    should_stop: Callable[[], bool]
    _is_after_a_kill: bool = False
    _failing: set[str] = field(default_factory=set)

    def tell_of_kill(self) -> None:
        """At once, since whatever killed the last refresh may kill this one too."""
        self._is_after_a_kill = not has_told_of_breakdown(self.workspace)
        if self._is_after_a_kill:
            with self._recording_failure("Alerts"):
                self._settle("refresh", lambda _: [_KILLED], may_clear=lambda subject: False)
                self._deliver()

    def look(self) -> None:
        if (settings := self.settings) is not None:
            self._look_in_the_data(settings)
        with self._recording_failure("Alerts"):
            self._settle_failures(has_closed=False)
            self._deliver()

    def look_again(self) -> bool:
        """Whether there is news."""
        if not self.destinations:
            return False
        with self._recording_failure("Alerts"):
            if not self._settle_failures(has_closed=True):
                return False
            self._deliver()
        return True

    def _look_in_the_data(self, settings: Mapping[str, Any]) -> None:
        now, thresholds = utc_now(), settings.get("alerts", {}).get("forecast")

        def severe_forecasts(connection: Connection) -> list[Concern]:
            if not thresholds:
                return []
            briefings = forecasts.recent_briefings(connection, now)
            self.warnings += forecasts.unjudged(briefings, thresholds)
            return forecasts.severe_forecasts(connection, briefings, thresholds)

        finders: dict[Topic, Callable[[Connection], list[Concern]]] = {
            "forecast": severe_forecasts,
            "quiet_feed": lambda connection: feeds.quiet_feeds(connection, settings, now),
            "rejected_rows": lambda connection: feeds.rejected_rows(connection, settings, now),
        }
        for topic, find in finders.items():
            with self._recording_failure(f"Alerts of {topic}"):
                self._settle(topic, find)
        if self._is_taken("oil_test"):
            with self._recording_failure("Alerts of oil_test"):
                self._look_in_oil_tests()

    def _look_in_oil_tests(self) -> None:
        """Only when they have changed, as it takes the health scores."""
        store = self.workspace._store
        with store.reading() as connection:
            taken = f"SELECT count(*) FROM oil_tests WHERE date <= {constant(utc_now())}"
            tests = fetch_value(connection, taken)
            fingerprint = f"{tests} {data_fingerprint(connection, _OIL_VIEWS)}"
            checked = "SELECT fingerprint FROM alert_checks WHERE topic = 'oil_test'"
            if fetch_value(connection, checked) == fingerprint:
                return
        concerns = []
        if tests:
            from gridward.app.services.alerts.oil import worsening_tests

            concerns = worsening_tests(self.workspace)
        self._settle("oil_test", lambda _: concerns)
        with writing_quietly(store) as connection:
            connection.execute("DELETE FROM alert_checks WHERE topic = 'oil_test'")
            row = {"topic": "oil_test", "fingerprint": fingerprint}
            insert_rows(connection, "alert_checks", [row])

    def _settle_failures(self, *, has_closed: bool) -> bool:
        concerns = [_KILLED] * self._is_after_a_kill + [
            Concern(
                subject=f"{step.step}: {step.subject}",
                title=f"A refresh failed: {step.subject}",
                message=step.complaint,
            )
            for step in self.steps
            if step.outcome in ("failed", "impossible") and step.step != "delivery"
        ]

        def may_clear(subject: str) -> bool:
            was_tried = has_closed or subject.partition(":")[0] not in _CLOSING_STEPS
            return was_tried and self.settings is not None

        return self._settle("refresh", lambda _: concerns, may_clear=may_clear)

    def _settle(
        self,
        topic: Topic,
        find: Callable[[Connection], list[Concern]],
        *,
        may_clear: Callable[[str], bool] = lambda subject: True,
    ) -> bool:
        if not self._is_taken(topic):
            return False
        store = self.workspace._store
        with store.reading() as connection:
            changes = outbox.changes_to(connection, topic, find(connection), may_clear=may_clear)
        if changes:
            with store.writing() as connection:
                outbox.apply(connection, changes, now := utc_now())
                outbox.address(connection, self.destinations, now)
        return bool(changes)

    def _deliver(self) -> None:
        store, now = self.workspace._store, utc_now()
        with store.reading() as connection:
            if not has_rows(connection, "alerts"):
                return
            is_addressed = outbox.is_addressed(connection, self.destinations, now)
        if not is_addressed and self.settings is not None:
            with store.writing() as connection:
                outbox.address(connection, self.destinations, now)
        working = [to for to in self.destinations if to.name not in self._failing]
        for attempt in deliver(store, working, self.should_stop):
            about: dict[str, Any] = {
                "step": "delivery",
                "subject": f"Alerts to {attempt.destination}",
            }
            if attempt.messages_sent:
                message = f"Sent {counted(attempt.messages_sent, 'message')}."
                self.steps.append(Step(**about, outcome="sent", message=message))
            if attempt.failure:
                self._failing.add(attempt.destination)
                message = f"{attempt.failure} They wait in the outbox for the next refresh."
                self.steps.append(Step(**about, outcome="failed", message=message))

    def _is_taken(self, topic: Topic) -> bool:
        return any(topic in to.topics for to in self.destinations)

    @contextmanager
    def _recording_failure(self, subject: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # the data must be backed up and published all the same
            failure = described(error)
            self.steps.append(
                Step(step="alert", subject=subject, outcome="failed", message=failure)
            )
