from gridward.app.studies.failures.repairs.work import restoration_times  # noqa: F401
