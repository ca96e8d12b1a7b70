-- A lending library, as a tour of grammars/sql.ll1.
PRAGMA foreign_keys = ON;
PRAGMA main.cache_size = -4000;
PRAGMA table_info('book');
ATTACH DATABASE ':memory:' AS archive;
BEGIN IMMEDIATE TRANSACTION;

/* Tables. Many keywords are fine as names: key, action, first, last, plan. */
CREATE TABLE IF NOT EXISTS member (
    id     INTEGER PRIMARY KEY ASC ON CONFLICT ABORT AUTOINCREMENT,
    first  VARYING CHARACTER(40) NOT NULL ON CONFLICT FAIL,
    last   TEXT COLLATE NOCASE NULL,
    plan   TEXT CONSTRAINT known_plan CHECK (plan IN ('day', 'year')) DEFAULT 'day',
    credit DECIMAL(8, 2) DEFAULT -0.5,
    active BOOLEAN DEFAULT TRUE,
    joined DEFAULT CURRENT_TIMESTAMP,
    label  TEXT GENERATED ALWAYS AS (first || ' ' || last) STORED,
    size   AS (length(last)) VIRTUAL
);
CREATE TABLE main.book (
    key TEXT, "title" TEXT UNIQUE, [shelf mark] TEXT, `facts` TEXT DEFAULT (json_object()),
    sequel TEXT REFERENCES book (key) ON DELETE SET NULL ON UPDATE CASCADE MATCH SIMPLE,
    PRIMARY KEY (key COLLATE BINARY DESC) ON CONFLICT REPLACE
) WITHOUT ROWID, STRICT;
CREATE TABLE loan (
    member INT REFERENCES member NOT DEFERRABLE NOT NULL, book TEXT, days INT, action BLOB,
    CONSTRAINT once UNIQUE (member, book),
    CHECK (days BETWEEN 1 AND 0x5A AND book NOTNULL),
    FOREIGN KEY (book) REFERENCES book ON DELETE NO ACTION DEFERRABLE INITIALLY DEFERRED
);
CREATE TEMP TABLE scratch AS SELECT 1 AS n, 2 m, 3 'o';
ALTER TABLE scratch ADD COLUMN note TEXT DEFAULT '';
ALTER TABLE scratch RENAME COLUMN note TO remark;
ALTER TABLE scratch DROP remark;
ALTER TABLE temp.scratch RENAME TO notes;

CREATE UNIQUE INDEX IF NOT EXISTS by_title ON book (lower(title), key DESC) WHERE sequel IS NULL;
CREATE VIEW overdue (who, what) AS SELECT member, book FROM loan WHERE days > 28;
CREATE VIRTUAL TABLE blurb USING fts5(title, body UNINDEXED, tokenize = 'porter', prefix = 2);

CREATE TRIGGER renew BEFORE UPDATE OF days, book ON loan FOR EACH ROW WHEN new.days > old.days
BEGIN
    SELECT CASE WHEN new.days > 60 THEN RAISE(ABORT, 'that''s too long') END;
    UPDATE member SET credit = credit - 1 WHERE id = new.member;
    INSERT INTO blurb (title) VALUES (new.book);
END;
CREATE TEMPORARY TRIGGER forgive INSTEAD OF DELETE ON overdue BEGIN
    DELETE FROM loan WHERE (member, book) = (old.who, old.what);
    SELECT RAISE(IGNORE);
END;

-- Changing rows.
SAVEPOINT stock;
INSERT INTO book (key, title) VALUES ('a', 'Tides'), ('b', 'Été')
    ON CONFLICT (key) DO UPDATE SET title = excluded.title WHERE title <> excluded.title
    ON CONFLICT DO NOTHING
    RETURNING key, upper(title) AS loud;
INSERT OR IGNORE INTO member (first) SELECT title FROM book WHERE true ON CONFLICT DO NOTHING;
REPLACE INTO notes DEFAULT VALUES;
WITH late AS (SELECT * FROM overdue)
UPDATE OR ROLLBACK member AS m SET (plan, credit) = ('day', 0), active = NOT active
    FROM late WHERE late.who = m.id RETURNING *;
DELETE FROM loan NOT INDEXED WHERE action = x'00ff' OR days NOT BETWEEN ?1 AND :most;
ROLLBACK TO SAVEPOINT stock;
RELEASE stock;

-- Queries.
WITH RECURSIVE series (key, depth) AS (
    VALUES ('a', 0)
    UNION ALL
    SELECT sequel, depth + 1 FROM book JOIN series USING (key) WHERE sequel NOT NULL
), busy AS NOT MATERIALIZED (
    SELECT member, count(*) n FROM loan GROUP BY member HAVING count(DISTINCT book) >= 2
)
SELECT DISTINCT m.*, main.book.title, facts ->> '$.year', CAST(n * 1.5e0 AS UNSIGNED BIG INT)
FROM member m
    LEFT OUTER JOIN busy ON busy.member = m.id
    CROSS JOIN (book NATURAL JOIN series), json_each('[1, 2]') AS j
    INNER JOIN (SELECT max(days) AS most FROM loan) top ON top.most IS NOT DISTINCT FROM j.value
WHERE m.last NOT LIKE '%\_%' ESCAPE '\' AND (title GLOB 'T*' OR ~depth & 3 << 1 != @mask)
    AND NOT EXISTS (SELECT 1 FROM overdue WHERE who == m.id) AND m.id NOT IN (SELECT n FROM notes)
ORDER BY m.last COLLATE NOCASE DESC NULLS LAST, 2
LIMIT 10 OFFSET $skip;

SELECT rank() OVER (PARTITION BY member ORDER BY days DESC),
    sum(days) FILTER (WHERE days % 7 = 0) OVER recent,
    avg(days) OVER (whole RANGE BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING EXCLUDE TIES),
    min(days) OVER (whole GROUPS CURRENT ROW EXCLUDE NO OTHERS),
    CASE days / 7 WHEN 0 THEN 'days' WHEN 1 THEN 'a week' ELSE 'weeks' END
FROM loan
WINDOW whole AS (ORDER BY days), recent AS (whole ROWS BETWEEN 2 PRECEDING AND CURRENT ROW);

select key from book indexed by by_title where sequel isnull
intersect select book from loan where (member, book) in overdue
except select replace(title, 'a', 'b') from blurb where blurb match 'sea' limit 1, 2;
EXPLAIN QUERY PLAN SELECT ALL (SELECT -1), ((1 + 2) * 3), 4 IS NOT NULL, 5 IN ();
SELECT count(*) over, max(left) filter FROM (SELECT 1 AS left) window;

-- Clearing up.
DROP TRIGGER IF EXISTS renew;
DROP VIEW overdue;
DROP INDEX main.by_title;
DROP TABLE IF EXISTS notes;
COMMIT;
ANALYZE main.loan;
REINDEX;
VACUUM main;
DETACH archive;
