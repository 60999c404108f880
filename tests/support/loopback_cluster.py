"""A real Dask cluster that listens on this machine's loopback address only."""

from distributed import LocalCluster

_ANY_FREE_PORT = "127.0.0.1:0"


def loopback_cluster(workers):
    # Dask serves health checks over HTTP even without a dashboard, by default on a fixed port.
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": _ANY_FREE_PORT},
    )
