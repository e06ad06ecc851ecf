"""PostgreSQL when DATABASE_URL is set; otherwise SQLite in the data folder."""

from hustings.settings.site import DATA_DIR, env

if env.str("DATABASE_URL", ""):
    database = env.db_url("DATABASE_URL")
else:
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "hustings.sqlite3"}

if database["ENGINE"].endswith("sqlite3"):
    database["OPTIONS"] = {
        # Writers queue at BEGIN, which is what stands in for row locks here.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON; "
        "PRAGMA secure_delete=ON",
    }
else:
    database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)

DATABASES = {"default": database | {"CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True}}
