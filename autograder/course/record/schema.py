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

_VERSION_2 = (
    "ALTER TABLE students ADD COLUMN section TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE students ADD COLUMN group_name TEXT NOT NULL DEFAULT ''",
    "CREATE INDEX students_by_group ON students (group_name)",
    # SQLite cannot drop a constraint, so two tables are made anew. A file may now come in twice.
    "ALTER TABLE submissions RENAME TO submissions_1",
    # `code` is the sheet that the answers were written on, and `forgotten` a time.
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
        code TEXT NOT NULL DEFAULT '',
        forgotten TEXT NOT NULL DEFAULT '',
        upload TEXT NOT NULL DEFAULT '',
        overdue INTEGER,
        doubt TEXT NOT NULL DEFAULT ''
    )""",
    # Overrides refer to submissions by number, so no number may ever be given out again.
    "UPDATE sqlite_sequence SET name = 'submissions' WHERE name = 'submissions_1'",
    "INSERT INTO submissions SELECT *, '', '', '', NULL, '' FROM submissions_1",
    "DROP TABLE submissions_1",
    "CREATE INDEX submissions_by_student ON submissions (student, digest)",
    "CREATE INDEX submissions_by_batch ON submissions (batch)",
    "ALTER TABLE overrides RENAME TO overrides_1",
    # With no student it is for everyone. `typed` is the answer that a reading is of.
    """CREATE TABLE overrides (
        number INTEGER PRIMARY KEY,
        student TEXT REFERENCES students,
        field TEXT NOT NULL,
        action TEXT NOT NULL,
        value TEXT NOT NULL,
        reason TEXT NOT NULL,
        seen INTEGER NOT NULL,
        made TEXT NOT NULL,
        typed TEXT
    )""",
    "INSERT INTO overrides SELECT *, NULL FROM overrides_1",
    "DROP TABLE overrides_1",
    "CREATE INDEX overrides_by_student ON overrides (student)",
    "CREATE INDEX overrides_by_action ON overrides (action)",
    # The sheets that fresh ones have replaced.
    """CREATE TABLE old_sheets (
        code TEXT PRIMARY KEY,
        student TEXT NOT NULL REFERENCES students,
        signatures TEXT NOT NULL,
        checksum TEXT NOT NULL,
        fields TEXT NOT NULL,
        problems TEXT NOT NULL
    )""",
    "CREATE INDEX old_sheets_by_student ON old_sheets (student)",
    # Every change after issue, in words. `moved` is empty until those concerned are marked.
    """CREATE TABLE changes (
        number INTEGER PRIMARY KEY,
        made TEXT NOT NULL,
        student TEXT REFERENCES students,
        what TEXT NOT NULL,
        reason TEXT NOT NULL,
        moved TEXT
    )""",
    """INSERT INTO changes (made, student, what, reason, moved)
        SELECT made, student, ltrim(field || ', ', ', ') || CASE action
            WHEN 'reading' THEN 'read as "' || value || '"'
            WHEN 'score' THEN 'score set to ' || value || ' times its points'
            WHEN 'days-late' THEN 'days late set to ' || value
            WHEN 'accept' THEN 'marks accepted'
            ELSE 'overrides cleared'
        END, reason, '[]'
        FROM overrides ORDER BY number""",
    # The live server's. A link with no student is the instructor's.
    "CREATE TABLE links (token TEXT PRIMARY KEY, student TEXT NOT NULL UNIQUE)",
    """CREATE TABLE solutions_opened (
        student TEXT NOT NULL REFERENCES students,
        problem INTEGER NOT NULL,
        variant TEXT NOT NULL,
        opened TEXT NOT NULL,
        PRIMARY KEY (student, problem, variant)
    )""",
    # Who an LMS's user is, and how the sending of their grade stands.
    """CREATE TABLE lti_users (
        platform TEXT NOT NULL,
        subject TEXT NOT NULL,
        student TEXT NOT NULL REFERENCES students,
        line_item TEXT NOT NULL,
        sent TEXT NOT NULL DEFAULT '',
        tries INTEGER NOT NULL DEFAULT 0,
        retry REAL NOT NULL DEFAULT 0,
        fault TEXT NOT NULL DEFAULT '',
        PRIMARY KEY (platform, subject)
    )""",
    # The scores that format 1 last gave out, which later marking is compared with.
    "INSERT INTO settings SELECT 'upgraded scores', value FROM settings WHERE name = 'scores'",
    # The last submission, the last override and the rules that those scores came of.
    """INSERT INTO settings SELECT 'upgraded from',
        '[' || (SELECT coalesce(max(number), 0) FROM submissions)
        || ',' || (SELECT coalesce(max(number), 0) FROM overrides) || ',' || value || ']'
        FROM settings WHERE name = 'assignment'""",
    # When a sheet's key was first shown: to one problem, or with '' to all of them.
    """CREATE TABLE reveals (
        student TEXT NOT NULL REFERENCES students,
        code TEXT NOT NULL,
        problem TEXT NOT NULL,
        seen INTEGER NOT NULL,
        made TEXT NOT NULL,
        PRIMARY KEY (student, code, problem)
    )""",
    # Format 1 kept no time for it, but did keep whether its feedback showed the keys.
    """INSERT INTO reveals
        SELECT id, students.code, '', max(number), strftime('%Y-%m-%dT%H:%M:%S+00:00', 'now')
        FROM students JOIN submissions ON student = id
        WHERE unreadable = '' AND EXISTS (
            SELECT 1 FROM settings
            WHERE name = 'feedback' AND value = '{"pdf":true,"withhold":false}'
        ) GROUP BY id""",
)

# Step n takes a record from format n − 1 to n. A new format appends a step and edits none.
MIGRATIONS: tuple[tuple[str, ...], ...] = (_VERSION_1, _VERSION_2)
