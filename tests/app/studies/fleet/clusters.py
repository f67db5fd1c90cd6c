import os
from unittest.mock import patch

import distributed


# Dask writes its workers' settings here, from where they would slow every later command.
@patch.dict(os.environ)
def local_cluster(workers, **options):
    """Of one-thread workers, with every port on the loopback interface and no dashboard."""
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard, the scheduler serves its health on a port of its own.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=100,
        **options,
    )
