"""The tables of the record, by format version."""

# "TRUS", so that another program's database is never taken for a record.
APPLICATION_ID = 0x54525553

_VERSION_1 = (
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    """CREATE TABLE students (
        id TEXT PRIMARY KEY,
        position INTEGER NOT NULL,
        name TEXT NOT NULL,
        identifiers TEXT NOT NULL,
        file_name TEXT NOT NULL UNIQUE,
        code TEXT NOT NULL UNIQUE,
        signatures TEXT NOT NULL,
        checksum TEXT NOT NULL
    )""",
    """CREATE TABLE sheets (
        student TEXT PRIMARY KEY REFERENCES students,
        fields TEXT NOT NULL,
        problems TEXT NOT NULL
    )""",
    """CREATE TABLE submissions (
        number INTEGER PRIMARY KEY AUTOINCREMENT,
        student TEXT NOT NULL REFERENCES students,
        digest TEXT NOT NULL,
        batch INTEGER NOT NULL,
        source TEXT NOT NULL,
        submitted TEXT,
        late INTEGER NOT NULL,
        unreadable TEXT NOT NULL,
        answers TEXT NOT NULL,
        held TEXT NOT NULL,
        flags TEXT NOT NULL,
        UNIQUE (student, digest)
    )""",
    # Rows are only ever added, so this is also the history of every decision.
    """CREATE TABLE overrides (
        number INTEGER PRIMARY KEY,
        student TEXT NOT NULL REFERENCES students,
        field TEXT NOT NULL,
        action TEXT NOT NULL,
        value TEXT NOT NULL,
        reason TEXT NOT NULL,
        seen INTEGER NOT NULL,
        made TEXT NOT NULL
    )""",
    "CREATE INDEX overrides_by_student ON overrides (student)",
    # What can be worked out again. `stamp` sums up what it was worked out from.
    """CREATE TABLE derived (
        name TEXT PRIMARY KEY,
        stamp TEXT NOT NULL,
        value BLOB NOT NULL
    )""",
)

# Step n takes a record from format n − 1 to n. A new format appends a step and edits none.
MIGRATIONS: tuple[tuple[str, ...], ...] = (_VERSION_1,)
