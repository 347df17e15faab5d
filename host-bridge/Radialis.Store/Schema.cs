namespace Radialis.Store;

/// <summary>The store's tables. A released step is never edited: a change is a new step at the end.</summary>
internal static class Schema
{
    /// <summary>"Rdls", in SQLite's header, so that another program's database is never mistaken for ours.</summary>
    public const int ApplicationId = 0x52646C73;

    /// <summary>Step n takes a store from version n to n + 1.</summary>
    public static readonly string[] Steps =
    [
        """
            CREATE TABLE wearers (
                id INTEGER PRIMARY KEY,
                name TEXT NOT NULL UNIQUE,
                model TEXT NOT NULL,
                height_cm REAL NOT NULL,
                alert_change REAL NOT NULL,
                alert_sbp_below REAL NOT NULL,
                alert_map_below REAL NOT NULL,
                alert_sbp_above REAL NOT NULL,
                alert_minutes INTEGER NOT NULL,
                raise_slope_ms REAL,
                raise_curve_ms REAL
            ) STRICT;

            CREATE TABLE devices (
                id INTEGER PRIMARY KEY,
                uid INTEGER NOT NULL UNIQUE,
                name TEXT NOT NULL,
                source TEXT NOT NULL,
                wearer_id INTEGER NOT NULL REFERENCES wearers,
                next_seq INTEGER NOT NULL DEFAULT 0,
                clock_offset_s REAL NOT NULL DEFAULT 0,
                alerted_seq INTEGER NOT NULL DEFAULT 0,
                calibration TEXT NOT NULL DEFAULT ''
            ) STRICT;

            CREATE TABLE beats (
                device_id INTEGER NOT NULL,
                seq INTEGER NOT NULL,
                wearer_id INTEGER NOT NULL,
                boot INTEGER NOT NULL,
                time_us INTEGER NOT NULL,
                flags INTEGER NOT NULL,
                quality INTEGER NOT NULL,
                arm INTEGER NOT NULL,
                interval_us INTEGER,
                foot_us INTEGER,
                sbp_q2 INTEGER,
                dbp_q2 INTEGER,
                sbp_sd_q2 INTEGER,
                dbp_sd_q2 INTEGER,
                rise_us INTEGER,
                crest_us INTEGER,
                width_us INTEGER,
                amplitude_log INTEGER,
                ppg_delay_us INTEGER,
                sources INTEGER,
                height_cm INTEGER,
                force_amplitude_log INTEGER,
                force_mean_q6 INTEGER,
                force_notch_q5 INTEGER,
                force_level_q6 INTEGER,
                notch_us INTEGER,
                PRIMARY KEY (device_id, seq)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE other_records (
                device_id INTEGER NOT NULL,
                seq INTEGER NOT NULL,
                wearer_id INTEGER NOT NULL,
                boot INTEGER NOT NULL,
                kind INTEGER NOT NULL,
                bytes BLOB NOT NULL,
                PRIMARY KEY (device_id, seq)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE hours (
                id INTEGER PRIMARY KEY,
                wearer_id INTEGER NOT NULL,
                device_id INTEGER NOT NULL,
                boot INTEGER NOT NULL,
                hour INTEGER NOT NULL,
                minutes BLOB NOT NULL,
                UNIQUE (wearer_id, device_id, boot, hour)
            ) STRICT;

            CREATE TABLE events (
                wearer_id INTEGER NOT NULL,
                device_id INTEGER NOT NULL,
                code INTEGER NOT NULL,
                boot INTEGER NOT NULL,
                time_us INTEGER NOT NULL,
                seq INTEGER NOT NULL,
                value INTEGER NOT NULL,
                PRIMARY KEY (wearer_id, device_id, code, boot, time_us, seq)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE notes (
                id INTEGER PRIMARY KEY AUTOINCREMENT,
                wearer_id INTEGER NOT NULL REFERENCES wearers,
                utc_ms INTEGER NOT NULL,
                text TEXT NOT NULL
            ) STRICT;

            CREATE TABLE nights (
                wearer_id INTEGER NOT NULL REFERENCES wearers,
                morning TEXT NOT NULL,
                from_utc_ms INTEGER NOT NULL,
                until_utc_ms INTEGER NOT NULL,
                PRIMARY KEY (wearer_id, morning)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE missing (
                device_id INTEGER NOT NULL,
                from_seq INTEGER NOT NULL,
                until_seq INTEGER NOT NULL,
                PRIMARY KEY (device_id, from_seq)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE clock_anchors (
                device_id INTEGER NOT NULL,
                boot INTEGER NOT NULL,
                time_us INTEGER NOT NULL,
                utc_ms INTEGER NOT NULL,
                remembered INTEGER NOT NULL,
                PRIMARY KEY (device_id, boot, time_us)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE zones (
                device_id INTEGER NOT NULL,
                from_utc_ms INTEGER NOT NULL,
                zone TEXT NOT NULL,
                PRIMARY KEY (device_id, from_utc_ms)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE alerts (
                device_id INTEGER NOT NULL,
                seq INTEGER NOT NULL,
                kind TEXT NOT NULL,
                mmhg REAL NOT NULL,
                limit_mmhg REAL NOT NULL,
                PRIMARY KEY (device_id, seq, kind)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE stand_tests (
                wearer_id INTEGER NOT NULL REFERENCES wearers,
                utc_ms INTEGER NOT NULL,
                standing_s REAL NOT NULL,
                PRIMARY KEY (wearer_id, utc_ms)
            ) STRICT, WITHOUT ROWID;

            CREATE TABLE cuff_readings (
                id INTEGER PRIMARY KEY AUTOINCREMENT,
                wearer_id INTEGER NOT NULL REFERENCES wearers,
                utc_ms INTEGER NOT NULL,
                sbp REAL NOT NULL,
                dbp REAL NOT NULL,
                device_id INTEGER,
                features TEXT,
                refusal TEXT,
                UNIQUE (wearer_id, utc_ms)
            ) STRICT;
            """,
        // An hour's pulses are NULL from when its minutes change until they are worked out again. The triggers see to
        // that even for an older release that still has the store open.
        """
            CREATE TABLE hour_pulses (
                hour_id INTEGER PRIMARY KEY REFERENCES hours ON DELETE CASCADE,
                finger_lag_ms REAL,
                pulses BLOB
            ) STRICT;
            CREATE INDEX hours_with_finger_lag ON hour_pulses (finger_lag_ms) WHERE finger_lag_ms IS NOT NULL;
            CREATE INDEX hours_without_pulses ON hour_pulses (hour_id) WHERE pulses IS NULL;
            INSERT INTO hour_pulses (hour_id) SELECT id FROM hours;
            CREATE TRIGGER pulses_of_new_hour AFTER INSERT ON hours BEGIN
                INSERT INTO hour_pulses (hour_id) VALUES (NEW.id);
            END;
            CREATE TRIGGER pulses_of_changed_hour AFTER UPDATE OF minutes ON hours BEGIN
                UPDATE hour_pulses SET pulses = NULL WHERE hour_id = NEW.id;
            END;

            ALTER TABLE cuff_readings ADD COLUMN confirmed INTEGER NOT NULL DEFAULT 0;

            ALTER TABLE wearers ADD COLUMN removed_reading INTEGER NOT NULL DEFAULT 0;
            -- Readings that were removed before leave only their count, which names no wearer.
            UPDATE wearers SET removed_reading = 1
                WHERE (SELECT count(*) FROM wearers) = 1
                AND (SELECT seq FROM sqlite_sequence WHERE name = 'cuff_readings')
                    > (SELECT count(*) FROM cuff_readings);
            CREATE TRIGGER note_removed_reading AFTER DELETE ON cuff_readings BEGIN
                UPDATE wearers SET removed_reading = 1 WHERE id = OLD.wearer_id;
            END;
            """,
        """
            -- Migration fills this from the beats.
            CREATE TABLE boots (
                device_id INTEGER NOT NULL,
                boot INTEGER NOT NULL,
                last_beat_us INTEGER NOT NULL,
                PRIMARY KEY (device_id, boot)
            ) STRICT, WITHOUT ROWID;
            ALTER TABLE clock_anchors ADD COLUMN trust INTEGER NOT NULL DEFAULT 0;

            ALTER TABLE cuff_readings ADD COLUMN boot INTEGER;
            ALTER TABLE cuff_readings ADD COLUMN time_us INTEGER;
            ALTER TABLE cuff_readings ADD COLUMN pinned INTEGER NOT NULL DEFAULT 0;

            ALTER TABLE nights ADD COLUMN source TEXT NOT NULL DEFAULT 'Corrected';
            ALTER TABLE nights ADD COLUMN sleep TEXT;

            ALTER TABLE devices ADD COLUMN calibration_checksum INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE devices ADD COLUMN calibration_seq INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE devices ADD COLUMN author INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE devices ADD COLUMN insists INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE devices ADD COLUMN wearers_seen TEXT NOT NULL DEFAULT '[]';

            CREATE TABLE handovers (
                device_id INTEGER NOT NULL,
                from_seq INTEGER NOT NULL,
                wearer_id INTEGER REFERENCES wearers ON DELETE SET NULL,
                told INTEGER NOT NULL,
                PRIMARY KEY (device_id, from_seq)
            ) STRICT, WITHOUT ROWID;
            -- These devices' wearers were deleted, and they have not been synced since.
            INSERT INTO handovers SELECT id, next_seq, NULL, 1 FROM devices WHERE calibration = 'withdrawn';

            CREATE TABLE wearer_tags (
                tag INTEGER PRIMARY KEY,
                wearer_id INTEGER REFERENCES wearers ON DELETE SET NULL
            ) STRICT;
            """,
        """
            ALTER TABLE stand_tests ADD COLUMN device_id INTEGER;
            ALTER TABLE stand_tests ADD COLUMN stood INTEGER;
            ALTER TABLE stand_tests ADD COLUMN lying_sbp REAL;
            ALTER TABLE stand_tests ADD COLUMN lying_dbp REAL;
            ALTER TABLE stand_tests ADD COLUMN one_minute_sbp REAL;
            ALTER TABLE stand_tests ADD COLUMN one_minute_dbp REAL;
            ALTER TABLE stand_tests ADD COLUMN three_minutes_sbp REAL;
            ALTER TABLE stand_tests ADD COLUMN three_minutes_dbp REAL;
            ALTER TABLE stand_tests ADD COLUMN end_sbp REAL;
            ALTER TABLE stand_tests ADD COLUMN end_dbp REAL;
            """,
    ];
}
