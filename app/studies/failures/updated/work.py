from gridward.app.studies.failures.assets.work import updated_rates  # noqa: F401
