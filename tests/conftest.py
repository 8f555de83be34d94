"""Property tests are seeded and untimed, so that a run is the same on any machine."""

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--cases", help="a folder of NAME.toml trusses with published NAME.json answers"
    )
