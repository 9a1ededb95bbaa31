BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0003');
CREATE TABLE chats (
	chat_id BIGINT NOT NULL, 
	numbers TEXT, 
	currency TEXT, 
	decimals INTEGER, 
	detail TEXT, 
	answers_unaddressed BOOLEAN, 
	is_greeted BOOLEAN, 
	left_at DOUBLE, 
	PRIMARY KEY (chat_id)
);
INSERT INTO "chats" VALUES(-1001000000001,NULL,'€',NULL,NULL,NULL,1,NULL);
CREATE TABLE exchanges (
	"key" TEXT NOT NULL, 
	chat_id BIGINT NOT NULL, 
	topic_id BIGINT, 
	asker_id BIGINT NOT NULL, 
	question_id BIGINT, 
	answer_id BIGINT, 
	kind TEXT NOT NULL, 
	at DOUBLE NOT NULL, 
	asked_at DOUBLE NOT NULL, 
	is_current BOOLEAN NOT NULL, 
	result TEXT, 
	data JSON NOT NULL, 
	PRIMARY KEY ("key")
);
INSERT INTO "exchanges" VALUES('7lNkjhUjcYt8',-1001000000001,NULL,7000000000,3,4,'answer',1800000004.0,1800000004.0,1,'33648.566655402884372910896951280668940670885011453','{"typed": 2294718017, "queries": ["pv 50000 in 5y at 8% quarterly"], "unit": "money", "symbol": "PV", "choices": [{"query": "pv 50000 in 5y at 8% per quarter", "part": 0}]}');
INSERT INTO "exchanges" VALUES('yL5BGrZ5E40L',-1001000000001,NULL,7000000002,NULL,6,'quiz',1800000006.0,1800000006.0,1,NULL,'{"problem": "real rate 12.5% yearly inflation 2.75%", "topic": null, "level": null}');
INSERT INTO "exchanges" VALUES('24fQYMLsaM3I',-1001000000001,NULL,7000000001,7,8,'answer',1800000010.0,1800000010.0,1,NULL,'{"typed": 555721597, "pending": {"question": "pv 1000 in 2y", "fact": "rate", "is_guided": false, "base_key": null}}');
CREATE TABLE inbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	lane BIGINT NOT NULL, 
	update_id BIGINT NOT NULL, 
	sender_id BIGINT NOT NULL, 
	kind TEXT NOT NULL, 
	payload TEXT NOT NULL, 
	received_at DOUBLE NOT NULL, 
	attempts INTEGER NOT NULL
);
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	lane BIGINT NOT NULL, 
	method TEXT NOT NULL, 
	parameters TEXT NOT NULL, 
	content BLOB, 
	tag TEXT, 
	made_at DOUBLE NOT NULL, 
	attempts INTEGER NOT NULL, 
	not_before DOUBLE NOT NULL
);
CREATE TABLE pace (
	lane BIGINT NOT NULL, 
	sent_at JSON NOT NULL, 
	expires_at DOUBLE NOT NULL, 
	PRIMARY KEY (lane)
);
CREATE TABLE problems (
	"key" TEXT NOT NULL, 
	chat_id BIGINT NOT NULL, 
	topic TEXT NOT NULL, 
	poll_id TEXT, 
	options JSON NOT NULL, 
	is_closed BOOLEAN NOT NULL, 
	at DOUBLE NOT NULL, 
	PRIMARY KEY ("key")
);
INSERT INTO "problems" VALUES('yL5BGrZ5E40L',-1001000000001,'inflation','5001','["inflation_ignored", "inflation_reversed", null, "inflation_subtracted"]',0,1800000006.0);
CREATE TABLE seen (
	"key" TEXT NOT NULL, 
	expires_at DOUBLE NOT NULL, 
	PRIMARY KEY ("key")
)
 WITHOUT ROWID

;
CREATE TABLE tries (
	problem_key TEXT NOT NULL, 
	person_id BIGINT NOT NULL, 
	chat_id BIGINT NOT NULL, 
	name TEXT NOT NULL, 
	topic TEXT NOT NULL, 
	is_right BOOLEAN, 
	mistake TEXT, 
	at DOUBLE NOT NULL, 
	active_at DOUBLE NOT NULL, 
	PRIMARY KEY (problem_key, person_id)
);
INSERT INTO "tries" VALUES('yL5BGrZ5E40L',7000000000,-1001000000001,'Member 0','inflation',1,NULL,1800000009.0,1800000009.0);
CREATE INDEX ix_inbox_lane ON inbox (lane);
CREATE INDEX ix_outbox_lane ON outbox (lane);
CREATE INDEX ix_seen_expires_at ON seen (expires_at);
CREATE INDEX exchanges_by_asker ON exchanges (asker_id, chat_id, at);
CREATE INDEX exchanges_by_chat ON exchanges (chat_id, at);
CREATE INDEX problems_by_poll ON problems (poll_id);
CREATE INDEX tries_by_chat ON tries (chat_id, at);
CREATE INDEX tries_by_person ON tries (person_id, chat_id);
DELETE FROM "sqlite_sequence";
COMMIT;
