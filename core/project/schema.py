"""The project file's format. A released format never changes: add a migration, and a fixture in tests/fixtures."""

import sqlite3

APPLICATION_ID = 0x52504156
SUFFIX = ".reefpva"

# MIGRATIONS[n] takes a file from format n to format n + 1. A new file runs them all.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        """CREATE TABLE transects (
            id INTEGER PRIMARY KEY, year INTEGER NOT NULL, month REAL, day REAL,
            population TEXT NOT NULL, site TEXT NOT NULL, habitat TEXT NOT NULL, depth_m REAL,
            transect TEXT NOT NULL, length_m REAL, width_m REAL, area_m2 REAL,
            observer TEXT NOT NULL, protection TEXT NOT NULL, notes TEXT NOT NULL,
            surveyed INTEGER NOT NULL, only_species TEXT NOT NULL
        )""",
        """CREATE TABLE observations (
            id INTEGER PRIMARY KEY,
            transect_id INTEGER NOT NULL REFERENCES transects DEFERRABLE INITIALLY DEFERRED,
            species TEXT NOT NULL, length_cm REAL, length_min_cm REAL, length_max_cm REAL, count REAL, area_m2 REAL
        )""",
        "CREATE INDEX observations_by_transect ON observations (transect_id)",
        """CREATE TABLE samples (
            id INTEGER PRIMARY KEY, fish TEXT NOT NULL, species TEXT NOT NULL, year REAL, site TEXT NOT NULL,
            protection TEXT NOT NULL, gear TEXT NOT NULL, sex TEXT NOT NULL,
            total_length_cm REAL, fork_length_cm REAL, standard_length_cm REAL, weight_g REAL, gutted_weight_g REAL,
            age REAL, otolith_weight_g REAL, gonad_weight_g REAL, mature REAL, mature_by_eye REAL,
            sex_by_eye TEXT NOT NULL, mark_to_edge_mm REAL, last_ring_mm REAL, years_since_marking REAL,
            batch TEXT NOT NULL, notes TEXT NOT NULL
        )""",
        "CREATE TABLE properties (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
        """CREATE TABLE analyses (
            id INTEGER PRIMARY KEY, kind TEXT NOT NULL, name TEXT NOT NULL, settings TEXT NOT NULL,
            result TEXT, input_hash TEXT, finished_at TEXT
        )""",
    ),
    (
        "ALTER TABLE transects ADD COLUMN latitude REAL",
        "ALTER TABLE transects ADD COLUMN longitude REAL",
        "ALTER TABLE transects ADD COLUMN protected_since REAL",
        "ALTER TABLE transects ADD COLUMN pair TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE transects ADD COLUMN awaits_counts INTEGER NOT NULL DEFAULT 0",
    ),
    (
        "ALTER TABLE transects ADD COLUMN own_values TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE samples ADD COLUMN month REAL",
        "ALTER TABLE samples ADD COLUMN day REAL",
        """CREATE TABLE history (
            id INTEGER PRIMARY KEY, kind TEXT NOT NULL, record INTEGER NOT NULL, version INTEGER NOT NULL,
            parent INTEGER NOT NULL, other_parent INTEGER NOT NULL, digest INTEGER NOT NULL,
            site_digest INTEGER NOT NULL, row INTEGER NOT NULL, key TEXT NOT NULL
        )""",
    ),
)
FORMAT_VERSION = len(MIGRATIONS)


def format_of(database: sqlite3.Connection) -> int:
    return database.execute("PRAGMA user_version").fetchone()[0]


def migrate(database: sqlite3.Connection) -> None:
    """Brings the file up to the present format, in one transaction."""
    with database:
        database.execute("BEGIN")
        for statements in MIGRATIONS[format_of(database) :]:
            for statement in statements:
                database.execute(statement)
        database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
