BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0006');
CREATE TABLE alerts (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	text TEXT NOT NULL, 
	opened DATETIME NOT NULL, 
	closed DATETIME, 
	dismissible BOOLEAN NOT NULL, 
	to_mail BOOLEAN NOT NULL, 
	CONSTRAINT pk_alerts PRIMARY KEY (id)
);
INSERT INTO "alerts" VALUES(1,'entries-unmatched','1','Statement entries that match no payment, or not its amount: 1. `gateway bank entries` lists them, with suggestions.','2026-10-27 07:00:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(2,'delivery-held','1 0','Delivery 1 of settlement-note_2026-10-26_P01_v1_RON.csv to participants is held for approval. Run `gateway approve 1 --reason WHY`, or `cancel`.','2026-10-27 07:00:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(3,'delivery-held','2 0','Delivery 2 of settlement-note_2026-10-26_P01_v1_EUR.csv to participants is held for approval. Run `gateway approve 2 --reason WHY`, or `cancel`.','2026-10-27 07:00:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(4,'delivery-held','3 0','Delivery 3 of settlement-note_2026-10-26_P02_v1_RON.csv to participants is held for approval. Run `gateway approve 3 --reason WHY`, or `cancel`.','2026-10-27 07:00:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(5,'delivery-held','4 0','Delivery 4 of settlement-note_2026-10-26_P02_v1_EUR.csv to participants is held for approval. Run `gateway approve 4 --reason WHY`, or `cancel`.','2026-10-27 07:00:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(6,'delivery-held','5 0','Delivery 5 of pain.008_2026-10-28_DD-B2B-A0BC44B01DFE193C_v1.xml to bank is held for approval. Run `gateway approve 5 --reason WHY`, or `cancel`.','2026-10-27 07:00:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(7,'delivery-held','6 0','Delivery 6 of alert_2026-10-27_1_entries-unmatched.txt to mail is held for approval. Run `gateway approve 6 --reason WHY`, or `cancel`.','2026-10-27 07:00:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(8,'delivery-held','7 0','Delivery 7 of alert_2026-10-27_2_delivery-held.txt to mail is held for approval. Run `gateway approve 7 --reason WHY`, or `cancel`.','2026-10-27 07:00:00.000000',NULL,0,0);
CREATE TABLE bank_files (
	id INTEGER NOT NULL, 
	message INTEGER NOT NULL, 
	unsent BOOLEAN NOT NULL, 
	answered BOOLEAN NOT NULL, 
	CONSTRAINT pk_bank_files PRIMARY KEY (id), 
	CONSTRAINT fk_bank_files_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_bank_files_message UNIQUE (message)
);
INSERT INTO "bank_files" VALUES(1,10,1,0);
CREATE TABLE bills (
	id INTEGER NOT NULL, 
	month DATE NOT NULL, 
	participant TEXT NOT NULL, 
	stage TEXT NOT NULL, 
	is_added BOOLEAN NOT NULL, 
	unpaid JSON NOT NULL, 
	version INTEGER NOT NULL, 
	fingerprint TEXT, 
	summary JSON NOT NULL, 
	CONSTRAINT pk_bills PRIMARY KEY (id), 
	CONSTRAINT uq_bills_month_participant UNIQUE (month, participant)
);
CREATE TABLE brps (
	code TEXT NOT NULL, 
	valid_from DATE NOT NULL, 
	message INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	eic TEXT NOT NULL, 
	email TEXT NOT NULL, 
	CONSTRAINT pk_brps PRIMARY KEY (code, valid_from), 
	CONSTRAINT fk_brps_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "brps" VALUES('B1','0001-01-01',1,'PRE Exemplu 1','99XBRP1--------V','b1@example.test');
INSERT INTO "brps" VALUES('B2','0001-01-01',1,'PRE Exemplu 2','99XBRP2--------L','b2@example.test');
INSERT INTO "brps" VALUES('B3','0001-01-01',1,'PRE Exemplu 3','99XBRP3--------B','b3@example.test');
CREATE TABLE capacity_auctions (
	id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	session INTEGER NOT NULL, 
	first_hour INTEGER NOT NULL, 
	last_hour INTEGER NOT NULL, 
	bids_from DATETIME NOT NULL, 
	bids_until DATETIME NOT NULL, 
	results_by DATETIME NOT NULL, 
	schedules_until DATETIME NOT NULL, 
	cut_off DATETIME NOT NULL, 
	state TEXT NOT NULL, 
	billed BOOLEAN NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_capacity_auctions PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_auctions_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_capacity_auctions_day_session UNIQUE (day, session)
);
CREATE TABLE capacity_bans (
	id INTEGER NOT NULL, 
	participant TEXT NOT NULL, 
	type TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	starts DATE NOT NULL, 
	ends DATE, 
	invoice INTEGER, 
	CONSTRAINT pk_capacity_bans PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_bans_invoice FOREIGN KEY(invoice) REFERENCES capacity_invoices (id), 
	CONSTRAINT uq_capacity_bans_invoice UNIQUE (invoice)
);
CREATE TABLE capacity_bids (
	id INTEGER NOT NULL, 
	auction INTEGER NOT NULL, 
	participant TEXT NOT NULL, 
	direction TEXT NOT NULL, 
	bid_id TEXT NOT NULL, 
	state TEXT NOT NULL, 
	hour INTEGER NOT NULL, 
	quantity_mw INTEGER NOT NULL, 
	price_eur BIGINT NOT NULL, 
	allocated_mw INTEGER, 
	received DATETIME NOT NULL, 
	document TEXT, 
	version INTEGER, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_capacity_bids PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_bids_auction FOREIGN KEY(auction) REFERENCES capacity_auctions (id), 
	CONSTRAINT fk_capacity_bids_message FOREIGN KEY(message) REFERENCES messages (id)
);
CREATE TABLE capacity_complaints (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	participant TEXT NOT NULL, 
	date DATE NOT NULL, 
	contact_name TEXT NOT NULL, 
	contact_email TEXT NOT NULL, 
	contact_phone TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	description TEXT NOT NULL, 
	evidence TEXT NOT NULL, 
	state TEXT NOT NULL, 
	received DATETIME NOT NULL, 
	due DATETIME NOT NULL, 
	answer TEXT, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_capacity_complaints PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_complaints_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_capacity_complaints_code UNIQUE (code)
);
CREATE TABLE capacity_invoices (
	id INTEGER NOT NULL, 
	number TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sequence INTEGER NOT NULL, 
	participant TEXT NOT NULL, 
	month DATE NOT NULL, 
	issued DATE NOT NULL, 
	due DATE NOT NULL, 
	net BIGINT NOT NULL, 
	vat BIGINT NOT NULL, 
	total BIGINT NOT NULL, 
	state TEXT NOT NULL, 
	paid_on DATE, 
	interest BIGINT, 
	payment INTEGER NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_capacity_invoices PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_invoices_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT fk_capacity_invoices_payment FOREIGN KEY(payment) REFERENCES payments (id), 
	CONSTRAINT uq_capacity_invoices_month_participant UNIQUE (month, participant), 
	CONSTRAINT uq_capacity_invoices_number UNIQUE (number), 
	CONSTRAINT uq_capacity_invoices_year_sequence UNIQUE (year, sequence)
);
CREATE TABLE capacity_offers (
	id INTEGER NOT NULL, 
	auction INTEGER NOT NULL, 
	direction TEXT NOT NULL, 
	hour INTEGER NOT NULL, 
	ttc_mw INTEGER NOT NULL, 
	trm_mw INTEGER NOT NULL, 
	aac_mw INTEGER NOT NULL, 
	outage_mw INTEGER NOT NULL, 
	netting_mw INTEGER NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_capacity_offers PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_offers_auction FOREIGN KEY(auction) REFERENCES capacity_auctions (id), 
	CONSTRAINT fk_capacity_offers_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_capacity_offers_auction_direction_hour UNIQUE (auction, direction, hour)
);
CREATE TABLE capacity_registrations (
	id INTEGER NOT NULL, 
	participant TEXT NOT NULL, 
	contract TEXT NOT NULL, 
	acer_code TEXT NOT NULL, 
	trade_register TEXT NOT NULL, 
	bank TEXT NOT NULL, 
	phone TEXT NOT NULL, 
	representative TEXT NOT NULL, 
	contact TEXT NOT NULL, 
	brp_address TEXT NOT NULL, 
	brp_phone TEXT NOT NULL, 
	second_contact TEXT, 
	fax TEXT, 
	website TEXT, 
	brp_fax TEXT, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_capacity_registrations PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_registrations_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_capacity_registrations_participant UNIQUE (participant)
);
CREATE TABLE capacity_rights (
	id INTEGER NOT NULL, 
	auction INTEGER NOT NULL, 
	participant TEXT NOT NULL, 
	direction TEXT NOT NULL, 
	cai TEXT NOT NULL, 
	hour INTEGER NOT NULL, 
	allocated_mw INTEGER NOT NULL, 
	curtailed_mw INTEGER NOT NULL, 
	scheduled_mw INTEGER, 
	price_eur BIGINT NOT NULL, 
	CONSTRAINT pk_capacity_rights PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_rights_auction FOREIGN KEY(auction) REFERENCES capacity_auctions (id), 
	CONSTRAINT uq_capacity_rights_auction_direction_hour_participant UNIQUE (auction, direction, hour, participant)
);
CREATE TABLE capacity_schedules (
	id INTEGER NOT NULL, 
	auction INTEGER NOT NULL, 
	side TEXT NOT NULL, 
	sender TEXT NOT NULL, 
	document TEXT NOT NULL, 
	series TEXT NOT NULL, 
	party TEXT, 
	version INTEGER NOT NULL, 
	series_version INTEGER NOT NULL, 
	cai TEXT NOT NULL, 
	direction TEXT NOT NULL, 
	out_party TEXT NOT NULL, 
	in_party TEXT NOT NULL, 
	megawatts JSON NOT NULL, 
	confirmed JSON, 
	reason TEXT, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_capacity_schedules PRIMARY KEY (id), 
	CONSTRAINT fk_capacity_schedules_auction FOREIGN KEY(auction) REFERENCES capacity_auctions (id), 
	CONSTRAINT fk_capacity_schedules_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_capacity_schedules_cai_side_out_party_in_party UNIQUE (cai, side, out_party, in_party)
);
CREATE TABLE contestations (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	about TEXT NOT NULL, 
	party TEXT NOT NULL, 
	name TEXT NOT NULL, 
	delivery_day DATE NOT NULL, 
	version INTEGER NOT NULL, 
	interval INTEGER NOT NULL, 
	side TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	objection TEXT NOT NULL, 
	registered DATETIME NOT NULL, 
	state TEXT NOT NULL, 
	answer TEXT, 
	answered DATETIME, 
	corrected_in INTEGER, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_contestations PRIMARY KEY (id), 
	CONSTRAINT fk_contestations_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_contestations_code UNIQUE (code)
);
CREATE TABLE deliveries (
	id INTEGER NOT NULL, 
	message INTEGER NOT NULL, 
	destination TEXT NOT NULL, 
	document TEXT NOT NULL, 
	is_copy BOOLEAN NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	not_before DATETIME, 
	expires DATETIME, 
	address TEXT, 
	littered BOOLEAN NOT NULL, 
	may_have_left BOOLEAN NOT NULL, 
	reached JSON NOT NULL, 
	refused JSON NOT NULL, 
	detail TEXT, 
	changed DATETIME NOT NULL, 
	CONSTRAINT pk_deliveries PRIMARY KEY (id), 
	CONSTRAINT fk_deliveries_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "deliveries" VALUES(1,6,'participants','settlement-note 2026-10-26 P01 RON',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-27 07:00:00.000000');
INSERT INTO "deliveries" VALUES(2,7,'participants','settlement-note 2026-10-26 P01 EUR',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-27 07:00:00.000000');
INSERT INTO "deliveries" VALUES(3,8,'participants','settlement-note 2026-10-26 P02 RON',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-27 07:00:00.000000');
INSERT INTO "deliveries" VALUES(4,9,'participants','settlement-note 2026-10-26 P02 EUR',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-27 07:00:00.000000');
INSERT INTO "deliveries" VALUES(5,10,'bank','pain.008 DD-B2B-A0BC44B01DFE193C',0,'held',0,0,NULL,'2026-10-27 22:00:00.000000',NULL,0,0,'[]','[]',NULL,'2026-10-27 07:00:00.000000');
INSERT INTO "deliveries" VALUES(6,11,'mail','alert 1',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-27 07:00:00.000000');
INSERT INTO "deliveries" VALUES(7,12,'mail','alert 2',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-27 07:00:00.000000');
CREATE TABLE disputes (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	participant TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	delivery_day DATE, 
	month DATE, 
	interval INTEGER, 
	dated DATE, 
	element TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	value TEXT, 
	evidence TEXT, 
	question TEXT, 
	information TEXT, 
	answer TEXT, 
	state TEXT NOT NULL, 
	registered DATETIME NOT NULL, 
	decided DATETIME, 
	message INTEGER NOT NULL, 
	corrected_by INTEGER, 
	CONSTRAINT pk_disputes PRIMARY KEY (id), 
	CONSTRAINT fk_disputes_corrected_by FOREIGN KEY(corrected_by) REFERENCES messages (id), 
	CONSTRAINT fk_disputes_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_disputes_code UNIQUE (code)
);
CREATE TABLE dues (
	id INTEGER NOT NULL, 
	period TEXT NOT NULL, 
	participant TEXT NOT NULL, 
	day DATE, 
	version INTEGER NOT NULL, 
	net BIGINT NOT NULL, 
	origin INTEGER NOT NULL, 
	by_transfer BOOLEAN NOT NULL, 
	passing BOOLEAN NOT NULL, 
	CONSTRAINT pk_dues PRIMARY KEY (id), 
	CONSTRAINT fk_dues_origin FOREIGN KEY(origin) REFERENCES messages (id), 
	CONSTRAINT uq_dues_period_participant UNIQUE (period, participant)
);
INSERT INTO "dues" VALUES(1,'2026-10-26','P01','2026-10-26',1,500000,5,0,0);
INSERT INTO "dues" VALUES(2,'2026-10-26','P02','2026-10-26',1,-605000,5,0,0);
CREATE TABLE editions (
	id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	version INTEGER NOT NULL, 
	resolution TEXT NOT NULL, 
	message INTEGER NOT NULL, 
	is_correction BOOLEAN NOT NULL, 
	sent DATETIME, 
	closes DATETIME, 
	final DATETIME, 
	listed BOOLEAN NOT NULL, 
	watched BOOLEAN NOT NULL, 
	prices JSON NOT NULL, 
	last_hour JSON NOT NULL, 
	brps JSON NOT NULL, 
	CONSTRAINT pk_editions PRIMARY KEY (id), 
	CONSTRAINT fk_editions_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_editions_day_version UNIQUE (day, version)
);
CREATE TABLE entries (
	id INTEGER NOT NULL, 
	message INTEGER NOT NULL, 
	day DATE NOT NULL, 
	time DATETIME, 
	amount BIGINT NOT NULL, 
	currency TEXT NOT NULL, 
	bank_reference TEXT, 
	reference TEXT, 
	batch TEXT, 
	file TEXT, 
	name TEXT, 
	iban TEXT, 
	reason TEXT, 
	ours TEXT, 
	text TEXT NOT NULL, 
	is_return BOOLEAN NOT NULL, 
	seen JSON NOT NULL, 
	within DATETIME, 
	state TEXT NOT NULL, 
	CONSTRAINT pk_entries PRIMARY KEY (id), 
	CONSTRAINT fk_entries_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "entries" VALUES(1,4,'2026-10-26',NULL,-700,'RON',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'Comision',0,'{"camt.053": [null, "camt.053-2026-10-26 2026-10-26", "1"]}','2026-10-26 21:59:59.000000','waiting');
CREATE TABLE event_lists (
	id INTEGER NOT NULL, 
	party TEXT NOT NULL, 
	last_seq INTEGER NOT NULL, 
	CONSTRAINT pk_event_lists PRIMARY KEY (id), 
	CONSTRAINT uq_event_lists_party UNIQUE (party)
);
CREATE TABLE events (
	seq INTEGER NOT NULL, 
	time DATETIME NOT NULL, 
	actor TEXT NOT NULL, 
	action TEXT NOT NULL, 
	party TEXT, 
	message INTEGER, 
	text TEXT NOT NULL, 
	sha256 TEXT, 
	hash TEXT NOT NULL, 
	CONSTRAINT pk_events PRIMARY KEY (seq), 
	CONSTRAINT fk_events_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "events" VALUES(1,'2026-10-23 06:00:00.000000','gateway','store-created',NULL,NULL,'The store was created for rehearsal use.',NULL,'02bb6949d5708611613547cc102bb89a8cd6978a61af2ae8cec6bb790dceb0ec');
INSERT INTO "events" VALUES(2,'2026-10-23 06:00:00.000000','gateway','received',NULL,1,'Received brps.csv (brps, 169 bytes) from inbox.','89d9781bb2515e879d9f5d560a4939260ff5105f5265e7d55a6734ebb4921fa6','2b790f6c38a7f007afc40f987eb7dba44bb1dc7e6ff57ef78adb975ab3ff0158');
INSERT INTO "events" VALUES(3,'2026-10-23 06:00:00.000000','gateway','received',NULL,2,'Received participants.csv (participants, 1741 bytes) from inbox.','0e7e9925d50eba380e8093106acb0a2248cf3205f0c2b3e1fd86f3be7b246390','d1d82298002dfb9bc1bfdc1ad86727296eb19af1373291427856d484e22f48cc');
INSERT INTO "events" VALUES(4,'2026-10-23 06:00:00.000000','gateway','registered','B1',1,'B1, PRE Exemplu 1, is registered.',NULL,'82538cbaeac3ab62538d709fa5cebb586f672bb1931c9154a9c85b46dc90c8f4');
INSERT INTO "events" VALUES(5,'2026-10-23 06:00:00.000000','gateway','registered','B2',1,'B2, PRE Exemplu 2, is registered.',NULL,'594f23f7b3594ad7c7c4ade129f2036c3a5b43c341da32f55d06ac7381cd1cd3');
INSERT INTO "events" VALUES(6,'2026-10-23 06:00:00.000000','gateway','registered','B3',1,'B3, PRE Exemplu 3, is registered.',NULL,'3f762cf51c3828cd83334a69dcf620b9499dd3b3891ac36f36e4e5975db2adf7');
INSERT INTO "events" VALUES(7,'2026-10-23 06:00:00.000000','gateway','accepted',NULL,1,'brps.csv is accepted: 3 of its rows are new or changed.',NULL,'200b7c6d139aeddd36904f85a4c0ef76de2e8642acad8504ea49c976332866bd');
INSERT INTO "events" VALUES(8,'2026-10-23 06:00:00.000000','gateway','registered','P01',2,'P01, Hidro Exemplu 1 SRL, is registered from 2025-01-01.',NULL,'5eb0861603eb97d80474afa369e11275c9e1afd88eb39d5c3ed271a626735dda');
INSERT INTO "events" VALUES(9,'2026-10-23 06:00:00.000000','gateway','registered','P02',2,'P02, Țesătoria Șantier & Fiii 2 SRL, is registered from 2025-01-01.',NULL,'266c21f33f6cb9156e50a406bbec3a7d96c18431254ce8a6b082dfb7f9328c4f');
INSERT INTO "events" VALUES(10,'2026-10-23 06:00:00.000000','gateway','registered','P03',2,'P03, Eolian Probă 3 SRL, is registered from 2025-01-01.',NULL,'2ca8c71b9fb025ac4a78b717907208af5db7d3d7ea1c85b8fef9898615ade35f');
INSERT INTO "events" VALUES(11,'2026-10-23 06:00:00.000000','gateway','registered','P04',2,'P04, Solar Mostră 4 SRL, is registered from 2025-01-01.',NULL,'e28a63b240eab887ae442438b39e9c98ddb9675595d5ad31553849433d04364a');
INSERT INTO "events" VALUES(12,'2026-10-23 06:00:00.000000','gateway','registered','P05',2,'P05, Muster Strom 5 GmbH, is registered from 2025-01-01.',NULL,'386094d5dc67f5559140fa01f10986ebb9c7d8618fb882c947a473325700bc57');
INSERT INTO "events" VALUES(13,'2026-10-23 06:00:00.000000','gateway','registered','P06',2,'P06, Furnizor Fictiv 6 SRL, is registered from 2025-01-01.',NULL,'d8bc567b6357826a227900563b10d28795d59830a5f8b06987ae040b53b79dda');
INSERT INTO "events" VALUES(14,'2026-10-23 06:00:00.000000','gateway','registered','P02',2,'P02, Țesătoria Șantier & Fiii 2 SRL, is registered from 2026-10-26.',NULL,'4ad6da6c25f5de24d9b68b83f3798aaefa406793e31506c62fc8ef797e83dc6d');
INSERT INTO "events" VALUES(15,'2026-10-23 06:00:00.000000','gateway','accepted',NULL,2,'participants.csv is accepted: 7 of its rows are new or changed.',NULL,'96a2dd387e92d3f87903ca32f26e0871daea26055d3b1c013a23d0ff0366caef');
INSERT INTO "events" VALUES(16,'2026-10-27 07:00:00.000000','gateway','received',NULL,3,'Received guarantees.csv (guarantees, 415 bytes) from inbox.','c4b4e90871026c86ef319e19223624d7135b145669d1b81634daa14ac8388146','7e9d8e7d6d4d138bdbb80fbaa6732935147089ced58e542e93cdb1de5b7bb83f');
INSERT INTO "events" VALUES(17,'2026-10-27 07:00:00.000000','gateway','received',NULL,4,'Received s.xml (camt.053, 816 bytes) from inbox.','26e43d123fd4f4ccff9487131841f14fff37c908c0c56fbfd851bc71346d3ed8','438dd910bd4c2d0930d39968b662fc4ce089fd3e365ba0074f4c247d59781004');
INSERT INTO "events" VALUES(18,'2026-10-27 07:00:00.000000','gateway','received',NULL,5,'Received t.csv (intraday-trades, 270 bytes) from inbox.','7262cc0cb6583e13b832b3c2ccdf8d64be4a0a98379f0df603ae1f2607165ffa','ebd55e2548804e442b255c2f90ca1478b3b4a64454373682ee82632ca314a94b');
INSERT INTO "events" VALUES(19,'2026-10-27 07:00:00.000000','gateway','registered','P01',3,'The letter SGB-1 of 500000.00 RON is registered, from 2026-01-01 to 2027-06-30.',NULL,'0f057b673f2b8e882a122591538d07be7657a86d1c064e594e17c9aef8c7b6f3');
INSERT INTO "events" VALUES(20,'2026-10-27 07:00:00.000000','gateway','registered','P02',3,'The letter SGB-2 of 500000.00 RON is registered, from 2026-01-01 to 2027-06-30.',NULL,'2f9895743b1767c7c899edd7a3e64b687a0e2f9e7ce00991f1fa2d57f69998c5');
INSERT INTO "events" VALUES(21,'2026-10-27 07:00:00.000000','gateway','registered','P03',3,'The letter SGB-3 of 500000.00 RON is registered, from 2026-01-01 to 2027-06-30.',NULL,'e37a84a23f930afd55a9c7c953bac309624240d254ee1ba44794707ae1445c7c');
INSERT INTO "events" VALUES(22,'2026-10-27 07:00:00.000000','gateway','registered','P04',3,'The letter SGB-4 of 500000.00 RON is registered, from 2026-01-01 to 2027-06-30.',NULL,'f6162316c83a2d4b18018015f6b9d84b0683d03c3102783b986d289b98bd0c30');
INSERT INTO "events" VALUES(23,'2026-10-27 07:00:00.000000','gateway','registered','P05',3,'The letter SGB-5 of 500000.00 RON is registered, from 2026-01-01 to 2027-06-30.',NULL,'9e70eea0757d828764556842781e768bea05889fd935fdd20d0628c910224d4a');
INSERT INTO "events" VALUES(24,'2026-10-27 07:00:00.000000','gateway','registered','P06',3,'The letter SGB-6 of 500000.00 RON is registered, from 2026-01-01 to 2027-06-30.',NULL,'093220e0a24d22adad76eb52f0d0a19555c19cc3a88f90012e6725964159eb38');
INSERT INTO "events" VALUES(25,'2026-10-27 07:00:00.000000','gateway','accepted',NULL,3,'guarantees.csv is accepted: 6 of its rows are new or changed.',NULL,'57a6351c76ac6fb3b386de4c2433561df4634ab80854a736bd097b9854c7120c');
INSERT INTO "events" VALUES(26,'2026-10-27 07:00:00.000000','gateway','accepted',NULL,4,'s.xml is accepted: 1 of its bookings on the operator''s account are new.',NULL,'312ddeb2b3306fa130867c53dbea15df494eeaa77cfedd2602c986b809a445bc');
INSERT INTO "events" VALUES(27,'2026-10-27 07:00:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-27 09:00 CET (10:00 in Romania): the intraday notes of 2026-10-26, version 1, to participants.',NULL,'f1b315aff43d8e8b4a054548a95fa182b54c5c8931a14938d31f252ec6089690');
INSERT INTO "events" VALUES(28,'2026-10-27 07:00:00.000000','gateway','issued','P01',6,'Issued the settlement note of P01 for 2026-10-26, in RON, version 1, as settlement-note_2026-10-26_P01_v1_RON.csv.','f5675365faa75cc8f24f1fcca3a720321c8b36e7af300dd7a4e157d96aab1f17','df52de2dd43d1f3669bd26b7f9e0b6224c1f045ff4438d4adb1edaf27b1ab463');
INSERT INTO "events" VALUES(29,'2026-10-27 07:00:00.000000','gateway','held','P01',6,'Delivery 1 of settlement-note_2026-10-26_P01_v1_RON.csv to participants is held for approval.',NULL,'315a3a7e028a73545d1b172e75537fa3172f9480533a3259d7f60b753b6e07ca');
INSERT INTO "events" VALUES(30,'2026-10-27 07:00:00.000000','gateway','issued','P01',7,'Issued the settlement note of P01 for 2026-10-26, in EUR, version 1, as settlement-note_2026-10-26_P01_v1_EUR.csv.','632aa215476eef39d6489421314c473e6b4bf1ccccf1cfd242c11104b449ac25','81aab73fe164c7b832247d46443507134b0bae4fac4d8660d5d48ecd1e3d9687');
INSERT INTO "events" VALUES(31,'2026-10-27 07:00:00.000000','gateway','held','P01',7,'Delivery 2 of settlement-note_2026-10-26_P01_v1_EUR.csv to participants is held for approval.',NULL,'04a054c25605fdab8a799bb17540c1e0216a06870ad5002276b2189b06c29201');
INSERT INTO "events" VALUES(32,'2026-10-27 07:00:00.000000','gateway','issued','P02',8,'Issued the settlement note of P02 for 2026-10-26, in RON, version 1, as settlement-note_2026-10-26_P02_v1_RON.csv.','18850d6d19e81be42a14d257337515805c870db86d34c212637fc9f60ca0cf68','69bfbcebdbc3e6127f71d472c4bc42388699aa56ab4e917cc1dc25176eeb1e89');
INSERT INTO "events" VALUES(33,'2026-10-27 07:00:00.000000','gateway','held','P02',8,'Delivery 3 of settlement-note_2026-10-26_P02_v1_RON.csv to participants is held for approval.',NULL,'68e7701a443de29086bd3f8d7e4a2b549c9865abbfbeb37e3f6009f9deac4bba');
INSERT INTO "events" VALUES(34,'2026-10-27 07:00:00.000000','gateway','issued','P02',9,'Issued the settlement note of P02 for 2026-10-26, in EUR, version 1, as settlement-note_2026-10-26_P02_v1_EUR.csv.','3f36367b356fa3503adebc4e67f268947a0ff137c588a9ef24cbf237072827a2','fbead18cab4ad3c6d3257ff0616fea9d277f96922b3c860bd0ba4dc8662a9c31');
INSERT INTO "events" VALUES(35,'2026-10-27 07:00:00.000000','gateway','held','P02',9,'Delivery 4 of settlement-note_2026-10-26_P02_v1_EUR.csv to participants is held for approval.',NULL,'7cfe2a47aa38449bf57b19523a8b4c5d7d0e9acca8c0a3bd72f70852e34d7c8d');
INSERT INTO "events" VALUES(36,'2026-10-27 07:00:00.000000','gateway','payment-planned','P01',5,'The order O-20261026-P01-1-1 of 5000.00 RON is planned, for the delivery day 2026-10-26.',NULL,'44b075a38ca65cec59088b6981f3feabc3827c52673decf2a8d77ea699bf31fd');
INSERT INTO "events" VALUES(37,'2026-10-27 07:00:00.000000','gateway','payment-planned','P02',5,'The debit D-20261026-P02-1-1 of 6050.00 RON is planned, for the delivery day 2026-10-26.',NULL,'d4b8509f79e3a747719f7717793b418bc77e53314febe02f1b01d63a400af0b3');
INSERT INTO "events" VALUES(38,'2026-10-27 07:00:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-27 09:00 CET (10:00 in Romania): the intraday debits of 2026-10-26, version 1, to the bank.',NULL,'6a8dd453c8a5cce76d64a1dea5a05678cb430c0995ccc6a47740de2af980f7ad');
INSERT INTO "events" VALUES(39,'2026-10-27 07:00:00.000000','gateway','accepted',NULL,5,'t.csv is accepted: it holds version 1 of 2026-10-26.',NULL,'d40620031431902875bf1f51b714addb7d40eb99d1af0c128bd33d0ec3a2c6d7');
INSERT INTO "events" VALUES(40,'2026-10-27 07:00:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-28 09:00 CET (10:00 in Romania): the statement of 2026-10-27 from the bank.',NULL,'c25b601fabe2914773dc199732d37b9c2c3d195354bad6d2bbd8be3595fd6472');
INSERT INTO "events" VALUES(41,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 1 (entries-unmatched): Statement entries that match no payment, or not its amount: 1. `gateway bank entries` lists them, with suggestions.',NULL,'3cee1690ff9de029962ab375939339d4af1e66a44fc11fb1c887abd467f46fd2');
INSERT INTO "events" VALUES(42,'2026-10-27 07:00:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-28 09:00 CET (10:00 in Romania): the intraday trades of 2026-10-27 from the trading system.',NULL,'a147877ceaf7502ef1d47c27e332684eddb3938c6b301eff953f425227fe3fc2');
INSERT INTO "events" VALUES(43,'2026-10-27 07:00:00.000000','gateway','issued',NULL,10,'Issued the direct debit file DD-B2B-A0BC44B01DFE193C, version 1, as pain.008_2026-10-28_DD-B2B-A0BC44B01DFE193C_v1.xml.','6975f05b164b44a7658f5eb82901db9ca45261e6f90f47409dad1c3bef3ad3f1','f546b64d8b8e5e862527e3b924bcef2926203e0e196625a770cf885c68c8f8ad');
INSERT INTO "events" VALUES(44,'2026-10-27 07:00:00.000000','gateway','held',NULL,10,'Delivery 5 of pain.008_2026-10-28_DD-B2B-A0BC44B01DFE193C_v1.xml to bank is held for approval.',NULL,'f0a9aabca366edb37d1150021b031375886bc994c34841c652b07d8ded9a2bf2');
INSERT INTO "events" VALUES(45,'2026-10-27 07:00:00.000000','gateway','payment-issued','P02',10,'The debit D-20261026-P02-1-1 is issued: 6050.00 RON from RO11AAAA0000000000000002 on 2026-10-28.',NULL,'f581466fdd2f259f056f7dcb962241888b70ec253f39fe32bad27165f1037875');
INSERT INTO "events" VALUES(46,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 2 (delivery-held): Delivery 1 of settlement-note_2026-10-26_P01_v1_RON.csv to participants is held for approval. Run `gateway approve 1 --reason WHY`, or `cancel`.',NULL,'a17198d21c6f5a39703c6ed7525165f4d33e8646de90c8f73457a39b92d22d15');
INSERT INTO "events" VALUES(47,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 3 (delivery-held): Delivery 2 of settlement-note_2026-10-26_P01_v1_EUR.csv to participants is held for approval. Run `gateway approve 2 --reason WHY`, or `cancel`.',NULL,'66ff88aaaea7558f1e77d18ec8fcf23ded8a75b5c27bc05d53b46f9d64167bb4');
INSERT INTO "events" VALUES(48,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 4 (delivery-held): Delivery 3 of settlement-note_2026-10-26_P02_v1_RON.csv to participants is held for approval. Run `gateway approve 3 --reason WHY`, or `cancel`.',NULL,'4dc96ec0e2290cb693eb070972c9aef495c01bb9095a8d7a1fbf22f3378a4b64');
INSERT INTO "events" VALUES(49,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 5 (delivery-held): Delivery 4 of settlement-note_2026-10-26_P02_v1_EUR.csv to participants is held for approval. Run `gateway approve 4 --reason WHY`, or `cancel`.',NULL,'96250923282eeab263719242ebf64f4519fb5f8575d5da75cb52bcab74c10829');
INSERT INTO "events" VALUES(50,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 6 (delivery-held): Delivery 5 of pain.008_2026-10-28_DD-B2B-A0BC44B01DFE193C_v1.xml to bank is held for approval. Run `gateway approve 5 --reason WHY`, or `cancel`.',NULL,'06e655b8785bd059db3457b52e921d6f8f9e3c67ba3afc2d1f80c05064762781');
INSERT INTO "events" VALUES(51,'2026-10-27 07:00:00.000000','gateway','issued',NULL,11,'Issued gateway alert: entries-unmatched, version 1, as alert_2026-10-27_1_entries-unmatched.txt.','880591d1efcbe3e32ebdb5dd18202cf499a7c1a80070c617de509382c2044a4c','23cdcb2cf245b823762ab9fbe21012361b5f8303de6255ee662c22366123fb2b');
INSERT INTO "events" VALUES(52,'2026-10-27 07:00:00.000000','gateway','held',NULL,11,'Delivery 6 of alert_2026-10-27_1_entries-unmatched.txt to mail is held for approval.',NULL,'b87e46cd8e4b234cc8f25bc7dc605581dd01f08fb070f7c080f1141aacb2b9f1');
INSERT INTO "events" VALUES(53,'2026-10-27 07:00:00.000000','gateway','issued',NULL,12,'Issued gateway alert: delivery-held (5 alerts), version 1, as alert_2026-10-27_2_delivery-held.txt.','fc64c90714af37f25d08a590e908226038d5dfd117350f9d26391f192afcd7f7','64b7d4b7d42648b39c3058bdf21aff7dbfe1a2f52a5f85a55f04ab98982c18ae');
INSERT INTO "events" VALUES(54,'2026-10-27 07:00:00.000000','gateway','held',NULL,12,'Delivery 7 of alert_2026-10-27_2_delivery-held.txt to mail is held for approval.',NULL,'8a9f2eade01003d4e5dc7ff909a167c1882a16e5aba40cb79175d39563021361');
INSERT INTO "events" VALUES(55,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 7 (delivery-held): Delivery 6 of alert_2026-10-27_1_entries-unmatched.txt to mail is held for approval. Run `gateway approve 6 --reason WHY`, or `cancel`.',NULL,'0781f0f840799e3bfa33da1171054286396015893943202bf82c0488b8587ef3');
INSERT INTO "events" VALUES(56,'2026-10-27 07:00:00.000000','gateway','alert-opened',NULL,NULL,'Alert 8 (delivery-held): Delivery 7 of alert_2026-10-27_2_delivery-held.txt to mail is held for approval. Run `gateway approve 7 --reason WHY`, or `cancel`.',NULL,'6f8255ef5df8a403d02e1c1847a6dfc7cf6090fb29dc2e7a8ec814f2c77f6248');
CREATE TABLE exchange_rates (
	id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	lei TEXT NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_exchange_rates PRIMARY KEY (id), 
	CONSTRAINT fk_exchange_rates_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_exchange_rates_day UNIQUE (day)
);
CREATE TABLE facts (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_facts PRIMARY KEY (name)
);
INSERT INTO "facts" VALUES('site','96176a96 rehearsal');
INSERT INTO "facts" VALUES('membership checked at','14 3');
INSERT INTO "facts" VALUES('transfers revised at','None 14 3');
INSERT INTO "facts" VALUES('rehearsal-time','2026-10-27T07:00:00+00:00');
INSERT INTO "facts" VALUES('statements awaited through','2026-10-27');
INSERT INTO "facts" VALUES('intraday trades awaited through','2026-10-27');
INSERT INTO "facts" VALUES('chain head sent on','2026-10-27');
INSERT INTO "facts" VALUES('last-pass','2026-10-27T07:00:00Z');
INSERT INTO "facts" VALUES('chain-head','56 6f8255ef5df8a403d02e1c1847a6dfc7cf6090fb29dc2e7a8ec814f2c77f6248');
CREATE TABLE guarantees (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	code TEXT NOT NULL, 
	participant TEXT NOT NULL, 
	type TEXT NOT NULL, 
	issuer TEXT, 
	amount BIGINT NOT NULL, 
	valid_from DATE NOT NULL, 
	valid_to DATE NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_guarantees PRIMARY KEY (id), 
	CONSTRAINT fk_guarantees_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_guarantees_key UNIQUE ("key")
);
INSERT INTO "guarantees" VALUES(1,'SGB-1','SGB-1','P01','letter','other-bank',50000000,'2026-01-01','2027-06-30',3);
INSERT INTO "guarantees" VALUES(2,'SGB-2','SGB-2','P02','letter','own-bank',50000000,'2026-01-01','2027-06-30',3);
INSERT INTO "guarantees" VALUES(3,'SGB-3','SGB-3','P03','letter','other-bank',50000000,'2026-01-01','2027-06-30',3);
INSERT INTO "guarantees" VALUES(4,'SGB-4','SGB-4','P04','letter','own-bank',50000000,'2026-01-01','2027-06-30',3);
INSERT INTO "guarantees" VALUES(5,'SGB-5','SGB-5','P05','letter','other-bank',50000000,'2026-01-01','2027-06-30',3);
INSERT INTO "guarantees" VALUES(6,'SGB-6','SGB-6','P06','letter','own-bank',50000000,'2026-01-01','2027-06-30',3);
CREATE TABLE identities (
	document TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	fingerprint TEXT NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_identities PRIMARY KEY (document, version), 
	CONSTRAINT fk_identities_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "identities" VALUES('camt.053 056cc91de44a033194202a8ea7a136c582b95b1dce5801386c7b5f876267707e',1,'056cc91de44a033194202a8ea7a136c582b95b1dce5801386c7b5f876267707e',4);
INSERT INTO "identities" VALUES('intraday-trades 2026-10-26',1,'a2ca0ddc1577fa7386a9ee5398921e9d39caed7b2ab473290d69efc98478c031',5);
INSERT INTO "identities" VALUES('settlement-note 2026-10-26 P01 RON',1,'f5675365faa75cc8f24f1fcca3a720321c8b36e7af300dd7a4e157d96aab1f17',6);
INSERT INTO "identities" VALUES('settlement-note 2026-10-26 P01 EUR',1,'632aa215476eef39d6489421314c473e6b4bf1ccccf1cfd242c11104b449ac25',7);
INSERT INTO "identities" VALUES('settlement-note 2026-10-26 P02 RON',1,'18850d6d19e81be42a14d257337515805c870db86d34c212637fc9f60ca0cf68',8);
INSERT INTO "identities" VALUES('settlement-note 2026-10-26 P02 EUR',1,'3f36367b356fa3503adebc4e67f268947a0ff137c588a9ef24cbf237072827a2',9);
INSERT INTO "identities" VALUES('pain.008 DD-B2B-A0BC44B01DFE193C',1,'42b1ae7a959c42d80d3d4426c716fd0c2013090f82d449d00a047a2385dbb023',10);
INSERT INTO "identities" VALUES('alert 1',1,'880591d1efcbe3e32ebdb5dd18202cf499a7c1a80070c617de509382c2044a4c',11);
INSERT INTO "identities" VALUES('alert 2',1,'fc64c90714af37f25d08a590e908226038d5dfd117350f9d26391f192afcd7f7',12);
CREATE TABLE intraday_days (
	id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	version INTEGER NOT NULL, 
	message INTEGER, 
	trades INTEGER NOT NULL, 
	needs_rate BOOLEAN NOT NULL, 
	rate TEXT, 
	state TEXT NOT NULL, 
	noted DATETIME, 
	unbilled BOOLEAN NOT NULL, 
	CONSTRAINT pk_intraday_days PRIMARY KEY (id), 
	CONSTRAINT fk_intraday_days_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_intraday_days_day_version UNIQUE (day, version)
);
INSERT INTO "intraday_days" VALUES(1,'2026-10-26',1,5,2,0,NULL,'noted','2026-10-27 07:00:00.000000',1);
CREATE TABLE invoices (
	id INTEGER NOT NULL, 
	series TEXT NOT NULL, 
	sequence INTEGER NOT NULL, 
	number TEXT NOT NULL, 
	month DATE NOT NULL, 
	participant TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	dated DATE NOT NULL, 
	is_credit_note BOOLEAN NOT NULL, 
	buyer JSON NOT NULL, 
	charges JSON NOT NULL, 
	net BIGINT NOT NULL, 
	vat BIGINT NOT NULL, 
	payable BIGINT NOT NULL, 
	ubl INTEGER NOT NULL, 
	pdf INTEGER NOT NULL, 
	CONSTRAINT pk_invoices PRIMARY KEY (id), 
	CONSTRAINT fk_invoices_pdf FOREIGN KEY(pdf) REFERENCES messages (id), 
	CONSTRAINT fk_invoices_ubl FOREIGN KEY(ubl) REFERENCES messages (id), 
	CONSTRAINT uq_invoices_number UNIQUE (number), 
	CONSTRAINT uq_invoices_series_sequence UNIQUE (series, sequence)
);
CREATE TABLE leftovers (
	source TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_leftovers PRIMARY KEY (source, "key"), 
	CONSTRAINT fk_leftovers_message FOREIGN KEY(message) REFERENCES messages (id)
);
CREATE TABLE messages (
	id INTEGER NOT NULL, 
	time DATETIME NOT NULL, 
	direction TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	name TEXT NOT NULL, 
	size BIGINT NOT NULL, 
	sha256 TEXT, 
	state TEXT NOT NULL, 
	reason TEXT, 
	needs_approval BOOLEAN NOT NULL, 
	source TEXT, 
	sender TEXT, 
	cause INTEGER, 
	obligation INTEGER, 
	title TEXT, 
	outgoing_name TEXT, 
	document TEXT, 
	version INTEGER, 
	day DATE, 
	party TEXT, 
	expires DATETIME, encloses JSON, parties JSON, unanswerable BOOLEAN, 
	CONSTRAINT pk_messages PRIMARY KEY (id), 
	CONSTRAINT fk_messages_cause FOREIGN KEY(cause) REFERENCES messages (id), 
	CONSTRAINT fk_messages_obligation FOREIGN KEY(obligation) REFERENCES obligations (id)
);
INSERT INTO "messages" VALUES(1,'2026-10-23 06:00:00.000000','in','brps','brps.csv',169,'89d9781bb2515e879d9f5d560a4939260ff5105f5265e7d55a6734ebb4921fa6','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "messages" VALUES(2,'2026-10-23 06:00:00.000000','in','participants','participants.csv',1741,'0e7e9925d50eba380e8093106acb0a2248cf3205f0c2b3e1fd86f3be7b246390','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "messages" VALUES(3,'2026-10-27 07:00:00.000000','in','guarantees','guarantees.csv',415,'c4b4e90871026c86ef319e19223624d7135b145669d1b81634daa14ac8388146','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "messages" VALUES(4,'2026-10-27 07:00:00.000000','in','camt.053','s.xml',816,'26e43d123fd4f4ccff9487131841f14fff37c908c0c56fbfd851bc71346d3ed8','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "messages" VALUES(5,'2026-10-27 07:00:00.000000','in','intraday-trades','t.csv',270,'7262cc0cb6583e13b832b3c2ccdf8d64be4a0a98379f0df603ae1f2607165ffa','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "messages" VALUES(6,'2026-10-27 07:00:00.000000','out','settlement-note','settlement-note_2026-10-26_P01_v1_RON.csv',525,'f5675365faa75cc8f24f1fcca3a720321c8b36e7af300dd7a4e157d96aab1f17','issued',NULL,0,NULL,NULL,5,1,'the settlement note of P01 for 2026-10-26, in RON','settlement-note_2026-10-26_P01_v1_RON.csv','settlement-note 2026-10-26 P01 RON',1,'2026-10-26','P01',NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(7,'2026-10-27 07:00:00.000000','out','settlement-note','settlement-note_2026-10-26_P01_v1_EUR.csv',530,'632aa215476eef39d6489421314c473e6b4bf1ccccf1cfd242c11104b449ac25','issued',NULL,0,NULL,NULL,5,1,'the settlement note of P01 for 2026-10-26, in EUR','settlement-note_2026-10-26_P01_v1_EUR.csv','settlement-note 2026-10-26 P01 EUR',1,'2026-10-26','P01',NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(8,'2026-10-27 07:00:00.000000','out','settlement-note','settlement-note_2026-10-26_P02_v1_RON.csv',561,'18850d6d19e81be42a14d257337515805c870db86d34c212637fc9f60ca0cf68','issued',NULL,0,NULL,NULL,5,1,'the settlement note of P02 for 2026-10-26, in RON','settlement-note_2026-10-26_P02_v1_RON.csv','settlement-note 2026-10-26 P02 RON',1,'2026-10-26','P02',NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(9,'2026-10-27 07:00:00.000000','out','settlement-note','settlement-note_2026-10-26_P02_v1_EUR.csv',563,'3f36367b356fa3503adebc4e67f268947a0ff137c588a9ef24cbf237072827a2','issued',NULL,0,NULL,NULL,5,1,'the settlement note of P02 for 2026-10-26, in EUR','settlement-note_2026-10-26_P02_v1_EUR.csv','settlement-note 2026-10-26 P02 EUR',1,'2026-10-26','P02',NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(10,'2026-10-27 07:00:00.000000','out','pain.008','pain.008_2026-10-28_DD-B2B-A0BC44B01DFE193C_v1.xml',1617,'6975f05b164b44a7658f5eb82901db9ca45261e6f90f47409dad1c3bef3ad3f1','issued',NULL,0,NULL,NULL,5,2,'the direct debit file DD-B2B-A0BC44B01DFE193C','pain.008_2026-10-28_DD-B2B-A0BC44B01DFE193C_v1.xml','pain.008 DD-B2B-A0BC44B01DFE193C',1,'2026-10-28',NULL,'2026-10-27 22:00:00.000000',NULL,NULL,NULL);
INSERT INTO "messages" VALUES(11,'2026-10-27 07:00:00.000000','out','alert','alert_2026-10-27_1_entries-unmatched.txt',172,'880591d1efcbe3e32ebdb5dd18202cf499a7c1a80070c617de509382c2044a4c','issued',NULL,0,NULL,NULL,NULL,NULL,'gateway alert: entries-unmatched','alert_2026-10-27_1_entries-unmatched.txt','alert 1',1,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(12,'2026-10-27 07:00:00.000000','out','alert','alert_2026-10-27_2_delivery-held.txt',1010,'fc64c90714af37f25d08a590e908226038d5dfd117350f9d26391f192afcd7f7','issued',NULL,0,NULL,NULL,NULL,NULL,'gateway alert: delivery-held (5 alerts)','alert_2026-10-27_2_delivery-held.txt','alert 2',1,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE months (
	id INTEGER NOT NULL, 
	month DATE NOT NULL, 
	closed DATETIME NOT NULL, 
	CONSTRAINT pk_months PRIMARY KEY (id), 
	CONSTRAINT uq_months_month UNIQUE (month)
);
CREATE TABLE notes (
	id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	participant TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	is_current BOOLEAN NOT NULL, 
	message INTEGER NOT NULL, 
	net_ron BIGINT NOT NULL, 
	net_eur BIGINT NOT NULL, 
	turnover JSON NOT NULL, 
	last_hour JSON NOT NULL, 
	vat_rate TEXT NOT NULL, 
	on_energy TEXT NOT NULL, 
	on_service TEXT NOT NULL, 
	CONSTRAINT pk_notes PRIMARY KEY (id), 
	CONSTRAINT fk_notes_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_notes_day_participant_version UNIQUE (day, participant, version)
);
INSERT INTO "notes" VALUES(1,'2026-10-26','P01',1,1,6,500000,100000,'[["10.000", "5000.00", "0.00"], ["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"]]','[["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"]]','21','reverse-charge','standard');
INSERT INTO "notes" VALUES(2,'2026-10-26','P02',1,1,8,-605000,-121000,'[["0.000", "0.00", "0.00"], ["-10.000", "-5000.00", "-1050.00"], ["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"]]','[["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"], ["0.000", "0.00", "0.00"]]','21','standard','standard');
CREATE TABLE obligations (
	id INTEGER NOT NULL, 
	duty TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	awaited BOOLEAN NOT NULL, 
	text TEXT NOT NULL, 
	counterparty TEXT NOT NULL, 
	due DATETIME NOT NULL, 
	warn DATETIME, 
	form TEXT NOT NULL, 
	alarm TEXT NOT NULL, 
	state TEXT NOT NULL, 
	closed DATETIME, 
	met_by INTEGER, 
	CONSTRAINT pk_obligations PRIMARY KEY (id), 
	CONSTRAINT uq_obligations_duty_subject UNIQUE (duty, subject)
);
INSERT INTO "obligations" VALUES(1,'send the day''s notes','2026-10-26 1',0,'the intraday notes of 2026-10-26, version 1,','participants','2026-10-27 08:00:00.000000',NULL,'document','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(2,'send the day''s debits','2026-10-26 1',0,'the intraday debits of 2026-10-26, version 1,','the bank','2026-10-27 08:00:00.000000',NULL,'document','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(3,'await the statement','2026-10-27',1,'the statement of 2026-10-27','the bank','2026-10-28 08:00:00.000000',NULL,'document','statement-missing','open',NULL,NULL);
INSERT INTO "obligations" VALUES(4,'await intraday trades','2026-10-27',1,'the intraday trades of 2026-10-27','the trading system','2026-10-28 08:00:00.000000','2026-10-28 04:15:00.000000','document','trades-missing','open',NULL,NULL);
CREATE TABLE participants (
	code TEXT NOT NULL, 
	valid_from DATE NOT NULL, 
	message INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	eic TEXT NOT NULL, 
	email TEXT NOT NULL, 
	brp TEXT NOT NULL, 
	vat_status TEXT NOT NULL, 
	tax_id TEXT NOT NULL, 
	address TEXT NOT NULL, 
	city TEXT NOT NULL, 
	country TEXT NOT NULL, 
	iban TEXT NOT NULL, 
	bic TEXT NOT NULL, 
	county TEXT, 
	payout_iban TEXT, 
	payout_bic TEXT, 
	mandate TEXT, 
	scheme TEXT, 
	mandate_date DATE, 
	regularisation TEXT NOT NULL, 
	markets JSON NOT NULL, 
	may_buy BOOLEAN NOT NULL, mail_notes BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_participants PRIMARY KEY (code, valid_from), 
	CONSTRAINT fk_participants_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "participants" VALUES('P01','2025-01-01',2,'Hidro Exemplu 1 SRL','99XPART1-------T','p01@example.test','B1','dealer','RO99000018','Strada Exemplului 1','Cluj-Napoca','RO','RO38AAAA0000000000000001','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00001','B2B','2024-12-10','compensation','["day-ahead", "intraday", "capacity"]',1,0);
INSERT INTO "participants" VALUES('P02','2025-01-01',2,'Țesătoria Șantier & Fiii 2 SRL','99XPART2-------K','p02@example.test','B2','payer','RO99000026','Strada Exemplului 2','Cluj-Napoca','RO','RO11AAAA0000000000000002','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00002','B2B','2024-12-10','debit','["day-ahead", "intraday", "capacity"]',1,0);
INSERT INTO "participants" VALUES('P03','2025-01-01',2,'Eolian Probă 3 SRL','99XPART3-------B','p03@example.test','B3','payer','RO99000034','Strada Exemplului 3','Cluj-Napoca','RO','RO81AAAA0000000000000003','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00003','B2B','2024-12-10','orders','["day-ahead", "intraday", "capacity"]',1,0);
INSERT INTO "participants" VALUES('P04','2025-01-01',2,'Solar Mostră 4 SRL','99XPART4-------2','p04@example.test','B1','unregistered','99000042','Strada Exemplului 4','Cluj-Napoca','RO','RO54AAAA0000000000000004','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00004','CORE','2024-12-10','compensation','["day-ahead", "intraday", "capacity"]',1,0);
INSERT INTO "participants" VALUES('P05','2025-01-01',2,'Muster Strom 5 GmbH','99XPART5-------U','p05@example.test','B2','eu','ATU99999993','Musterweg 5','Wien','AT','RO27AAAA0000000000000005','AAAAROBU',NULL,NULL,NULL,'UMR-00005','B2B','2024-12-10','debit','["day-ahead", "intraday", "capacity"]',1,0);
INSERT INTO "participants" VALUES('P06','2025-01-01',2,'Furnizor Fictiv 6 SRL','99XPART6-------L','p06@example.test','B3','dealer','RO99000069','Strada Exemplului 6','Cluj-Napoca','RO','RO97AAAA0000000000000006','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00006','B2B','2024-12-10','orders','["day-ahead", "intraday", "capacity"]',1,0);
INSERT INTO "participants" VALUES('P02','2026-10-26',2,'Țesătoria Șantier & Fiii 2 SRL','99XPART2-------K','p02@example.test','B1','payer','RO99000026','Strada Exemplului 2','Cluj-Napoca','RO','RO11AAAA0000000000000002','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00002','B2B','2024-12-10','debit','["day-ahead", "intraday", "capacity"]',1,0);
CREATE TABLE payloads (
	message INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_payloads PRIMARY KEY (message), 
	CONSTRAINT fk_payloads_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "payloads" VALUES(1,X'6272702C6E616D652C6569632C656D61696C0A42312C505245204578656D706C7520312C393958425250312D2D2D2D2D2D2D2D562C6231406578616D706C652E746573740A42322C505245204578656D706C7520322C393958425250322D2D2D2D2D2D2D2D4C2C6232406578616D706C652E746573740A42332C505245204578656D706C7520332C393958425250332D2D2D2D2D2D2D2D422C6233406578616D706C652E746573740A');
INSERT INTO "payloads" VALUES(2,X'7061727469636970616E742C76616C69645F66726F6D2C6E616D652C6569632C6272702C656D61696C2C7661745F7374617475732C7461785F69642C616464726573732C636974792C636F756E74792C636F756E7472792C6962616E2C6269632C6D616E646174652C6D616E646174655F646174652C736368656D652C726567756C617269736174696F6E2C6D61726B6574730A5030312C323032352D30312D30312C486964726F204578656D706C7520312053524C2C39395850415254312D2D2D2D2D2D2D542C42312C703031406578616D706C652E746573742C6465616C65722C524F39393030303031382C537472616461204578656D706C756C756920312C436C756A2D4E61706F63612C524F2D434A2C524F2C524F333841414141303030303030303030303030303030312C41414141524F42552C554D522D30303030312C323032342D31322D31302C4232422C636F6D70656E736174696F6E2C6461792D616865616420696E7472616461792063617061636974790A5030322C323032352D30312D30312CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C39395850415254322D2D2D2D2D2D2D4B2C42322C703032406578616D706C652E746573742C70617965722C524F39393030303032362C537472616461204578656D706C756C756920322C436C756A2D4E61706F63612C524F2D434A2C524F2C524F313141414141303030303030303030303030303030322C41414141524F42552C554D522D30303030322C323032342D31322D31302C4232422C64656269742C6461792D616865616420696E7472616461792063617061636974790A5030332C323032352D30312D30312C456F6C69616E2050726F62C48320332053524C2C39395850415254332D2D2D2D2D2D2D422C42332C703033406578616D706C652E746573742C70617965722C524F39393030303033342C537472616461204578656D706C756C756920332C436C756A2D4E61706F63612C524F2D434A2C524F2C524F383141414141303030303030303030303030303030332C41414141524F42552C554D522D30303030332C323032342D31322D31302C4232422C6F72646572732C6461792D616865616420696E7472616461792063617061636974790A5030342C323032352D30312D30312C536F6C6172204D6F737472C48320342053524C2C39395850415254342D2D2D2D2D2D2D322C42312C703034406578616D706C652E746573742C756E726567697374657265642C39393030303034322C537472616461204578656D706C756C756920342C436C756A2D4E61706F63612C524F2D434A2C524F2C524F353441414141303030303030303030303030303030342C41414141524F42552C554D522D30303030342C323032342D31322D31302C434F52452C636F6D70656E736174696F6E2C6461792D616865616420696E7472616461792063617061636974790A5030352C323032352D30312D30312C4D7573746572205374726F6D203520476D62482C39395850415254352D2D2D2D2D2D2D552C42322C703035406578616D706C652E746573742C65752C41545539393939393939332C4D757374657277656720352C5769656E2C2C41542C524F323741414141303030303030303030303030303030352C41414141524F42552C554D522D30303030352C323032342D31322D31302C4232422C64656269742C6461792D616865616420696E7472616461792063617061636974790A5030362C323032352D30312D30312C4675726E697A6F722046696374697620362053524C2C39395850415254362D2D2D2D2D2D2D4C2C42332C703036406578616D706C652E746573742C6465616C65722C524F39393030303036392C537472616461204578656D706C756C756920362C436C756A2D4E61706F63612C524F2D434A2C524F2C524F393741414141303030303030303030303030303030362C41414141524F42552C554D522D30303030362C323032342D31322D31302C4232422C6F72646572732C6461792D616865616420696E7472616461792063617061636974790A5030322C323032362D31302D32362CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C39395850415254322D2D2D2D2D2D2D4B2C42312C703032406578616D706C652E746573742C70617965722C524F39393030303032362C537472616461204578656D706C756C756920322C436C756A2D4E61706F63612C524F2D434A2C524F2C524F313141414141303030303030303030303030303030322C41414141524F42552C554D522D30303030322C323032342D31322D31302C4232422C64656269742C6461792D616865616420696E7472616461792063617061636974790A');
INSERT INTO "payloads" VALUES(3,X'67756172616E7465652C7061727469636970616E742C747970652C6973737565722C616D6F756E742C76616C69645F66726F6D2C76616C69645F746F0A5347422D312C5030312C6C65747465722C6F746865722D62616E6B2C3530303030302E30302C323032362D30312D30312C323032372D30362D33300A5347422D322C5030322C6C65747465722C6F776E2D62616E6B2C3530303030302E30302C323032362D30312D30312C323032372D30362D33300A5347422D332C5030332C6C65747465722C6F746865722D62616E6B2C3530303030302E30302C323032362D30312D30312C323032372D30362D33300A5347422D342C5030342C6C65747465722C6F776E2D62616E6B2C3530303030302E30302C323032362D30312D30312C323032372D30362D33300A5347422D352C5030352C6C65747465722C6F746865722D62616E6B2C3530303030302E30302C323032362D30312D30312C323032372D30362D33300A5347422D362C5030362C6C65747465722C6F776E2D62616E6B2C3530303030302E30302C323032362D30312D30312C323032372D30362D33300A');
INSERT INTO "payloads" VALUES(4,X'3C446F63756D656E7420786D6C6E733D2275726E3A69736F3A7374643A69736F3A32303032323A746563683A7873643A63616D742E3035332E3030312E3038223E3C426B546F4373746D7253746D743E3C4772704864723E3C4D736749643E42414E4B2D313C2F4D736749643E3C4372654474546D3E323032362D31302D32375430323A30303A30303C2F4372654474546D3E3C2F4772704864723E3C53746D743E3C49643E63616D742E3035332D323032362D31302D32363C2F49643E3C4372654474546D3E323032362D31302D32375430323A30303A30303C2F4372654474546D3E3C416363743E3C49643E3C4942414E3E524F3539524E4342303037343032393231373337303033323C2F4942414E3E3C2F49643E3C4363793E524F4E3C2F4363793E3C2F416363743E3C42616C3E3C54703E3C43644F7250727472793E3C43643E4F5042443C2F43643E3C2F43644F7250727472793E3C2F54703E3C416D74204363793D22524F4E223E3130372E30303C2F416D743E3C436474446274496E643E435244543C2F436474446274496E643E3C44743E3C44743E323032362D31302D32363C2F44743E3C2F44743E3C2F42616C3E3C42616C3E3C54703E3C43644F7250727472793E3C43643E434C42443C2F43643E3C2F43644F7250727472793E3C2F54703E3C416D74204363793D22524F4E223E3130302E30303C2F416D743E3C436474446274496E643E435244543C2F436474446274496E643E3C44743E3C44743E323032362D31302D32363C2F44743E3C2F44743E3C2F42616C3E3C4E7472793E3C416D74204363793D22524F4E223E372E30303C2F416D743E3C436474446274496E643E444249543C2F436474446274496E643E3C5374733E3C43643E424F4F4B3C2F43643E3C2F5374733E3C426F6F6B6744743E3C44743E323032362D31302D32363C2F44743E3C2F426F6F6B6744743E3C4E74727944746C733E3C547844746C733E3C526D74496E663E3C55737472643E436F6D6973696F6E3C2F55737472643E3C2F526D74496E663E3C2F547844746C733E3C2F4E74727944746C733E3C2F4E7472793E3C2F53746D743E3C2F426B546F4373746D7253746D743E3C2F446F63756D656E743E');
INSERT INTO "payloads" VALUES(5,X'74726164655F69642C76657273696F6E2C7061727469636970616E742C736964652C636F6E74726163742C73746172742C656E642C7175616E746974795F6D772C70726963655F6575722C70726963655F726F6E0D0A49312D73656C6C2C312C5030312C73656C6C2C4831332C323032362D31302D32365431323A30303A30302B30313A30302C323032362D31302D32365431333A30303A30302B30313A30302C31302C3130302E30302C3530302E30300D0A49312D6275792C312C5030322C6275792C4831332C323032362D31302D32365431323A30303A30302B30313A30302C323032362D31302D32365431333A30303A30302B30313A30302C31302C3130302E30302C3530302E30300D0A');
INSERT INTO "payloads" VALUES(6,X'EFBBBF4F50434F4D20532E412E0D0A4465636F6E74617265207A696C6E6963C4830D0A54726164696E67204F7267616E69736174696F6E3A2C486964726F204578656D706C7520312053524C2C446174613A2C323032362D31302D32360D0A506961C89B613A2C50490D0A4D6F6E6564613A2C524F4E0D0A0D0A4E756D6520636F6E74726163742C4D6F6E6564612C5469702C43616E7469746174652C507265742C436F64207472616E7A61637469652C56616C6F617265206C6976726172652C56616C6F61726520746178612C546F74616C0D0A4831332C524F4E2C56616E7A6172652C31302E3030302C3530302E30302C49312D73656C6C2C353030302E30302C302E30302C353030302E30300D0A0D0A53696E74657A612C4D6F6E6564612C56616C6F6172652C546178612C546F74616C0D0A566F6C756D20746F74616C2063756D70617261742C2C302E3030302C2C0D0A566F6C756D20746F74616C2076616E6475742C2C31302E3030302C2C0D0A566F6C756D206E65742C2C31302E3030302C2C0D0A56616C6F61726520746F74616C612063756D7061726172652C524F4E2C302E30302C302E30302C302E30300D0A56616C6F61726520746F74616C612076616E7A6172652C524F4E2C353030302E30302C302E30302C353030302E30300D0A56616C6F617265206E6574612C524F4E2C353030302E30302C302E30302C353030302E30300D0A');
INSERT INTO "payloads" VALUES(7,X'EFBBBF4F50434F4D20532E412E0D0A4465636F6E74617265207A696C6E6963C4830D0A54726164696E67204F7267616E69736174696F6E3A2C486964726F204578656D706C7520312053524C2C446174613A2C323032362D31302D32360D0A506961C89B613A2C50490D0A4D6F6E6564613A2C4555524F0D0A0D0A4E756D6520636F6E74726163742C4D6F6E6564612C5469702C43616E7469746174652C507265742C436F64207472616E7A61637469652C56616C6F617265206C6976726172652C56616C6F61726520746178612C546F74616C0D0A4831332C4555524F2C56616E7A6172652C31302E3030302C3130302E30302C49312D73656C6C2C313030302E30302C302E30302C313030302E30300D0A0D0A53696E74657A612C4D6F6E6564612C56616C6F6172652C546178612C546F74616C0D0A566F6C756D20746F74616C2063756D70617261742C2C302E3030302C2C0D0A566F6C756D20746F74616C2076616E6475742C2C31302E3030302C2C0D0A566F6C756D206E65742C2C31302E3030302C2C0D0A56616C6F61726520746F74616C612063756D7061726172652C4555524F2C302E30302C302E30302C302E30300D0A56616C6F61726520746F74616C612076616E7A6172652C4555524F2C313030302E30302C302E30302C313030302E30300D0A56616C6F617265206E6574612C4555524F2C313030302E30302C302E30302C313030302E30300D0A');
INSERT INTO "payloads" VALUES(8,X'EFBBBF4F50434F4D20532E412E0D0A4465636F6E74617265207A696C6E6963C4830D0A54726164696E67204F7267616E69736174696F6E3A2CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C446174613A2C323032362D31302D32360D0A506961C89B613A2C50490D0A4D6F6E6564613A2C524F4E0D0A0D0A4E756D6520636F6E74726163742C4D6F6E6564612C5469702C43616E7469746174652C507265742C436F64207472616E7A61637469652C56616C6F617265206C6976726172652C56616C6F61726520746178612C546F74616C0D0A4831332C524F4E2C43756D7061726172652C2D31302E3030302C3530302E30302C49312D6275792C2D353030302E30302C2D313035302E30302C2D363035302E30300D0A0D0A53696E74657A612C4D6F6E6564612C56616C6F6172652C546178612C546F74616C0D0A566F6C756D20746F74616C2063756D70617261742C2C2D31302E3030302C2C0D0A566F6C756D20746F74616C2076616E6475742C2C302E3030302C2C0D0A566F6C756D206E65742C2C2D31302E3030302C2C0D0A56616C6F61726520746F74616C612063756D7061726172652C524F4E2C2D353030302E30302C2D313035302E30302C2D363035302E30300D0A56616C6F61726520746F74616C612076616E7A6172652C524F4E2C302E30302C302E30302C302E30300D0A56616C6F617265206E6574612C524F4E2C2D353030302E30302C2D313035302E30302C2D363035302E30300D0A');
INSERT INTO "payloads" VALUES(9,X'EFBBBF4F50434F4D20532E412E0D0A4465636F6E74617265207A696C6E6963C4830D0A54726164696E67204F7267616E69736174696F6E3A2CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C446174613A2C323032362D31302D32360D0A506961C89B613A2C50490D0A4D6F6E6564613A2C4555524F0D0A0D0A4E756D6520636F6E74726163742C4D6F6E6564612C5469702C43616E7469746174652C507265742C436F64207472616E7A61637469652C56616C6F617265206C6976726172652C56616C6F61726520746178612C546F74616C0D0A4831332C4555524F2C43756D7061726172652C2D31302E3030302C3130302E30302C49312D6275792C2D313030302E30302C2D3231302E30302C2D313231302E30300D0A0D0A53696E74657A612C4D6F6E6564612C56616C6F6172652C546178612C546F74616C0D0A566F6C756D20746F74616C2063756D70617261742C2C2D31302E3030302C2C0D0A566F6C756D20746F74616C2076616E6475742C2C302E3030302C2C0D0A566F6C756D206E65742C2C2D31302E3030302C2C0D0A56616C6F61726520746F74616C612063756D7061726172652C4555524F2C2D313030302E30302C2D3231302E30302C2D313231302E30300D0A56616C6F61726520746F74616C612076616E7A6172652C4555524F2C302E30302C302E30302C302E30300D0A56616C6F617265206E6574612C4555524F2C2D313030302E30302C2D3231302E30302C2D313231302E30300D0A');
INSERT INTO "payloads" VALUES(10,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C446F63756D656E7420786D6C6E733D2275726E3A69736F3A7374643A69736F3A32303032323A746563683A7873643A7061696E2E3030382E3030312E3038223E3C4373746D7244726374446274496E69746E3E0A20203C4772704864723E0A202020203C4D736749643E44442D4232422D413042433434423031444645313933433C2F4D736749643E0A202020203C4372654474546D3E323032362D31302D32375430373A30303A30305A3C2F4372654474546D3E0A202020203C4E624F665478733E313C2F4E624F665478733E3C4374726C53756D3E363035302E30303C2F4374726C53756D3E0A202020203C496E6974675074793E3C4E6D3E4F50455241544F52554C2050494554454920444520454E455247494520454C454354524943412053492044452047415A45204E41545552414C45204F50434F4D2053413C2F4E6D3E3C2F496E6974675074793E0A20203C2F4772704864723E0A20203C506D74496E663E0A202020203C506D74496E6649643E44442D4232422D413042433434423031444645313933432D313C2F506D74496E6649643E3C506D744D74643E44443C2F506D744D74643E0A202020203C4E624F665478733E313C2F4E624F665478733E3C4374726C53756D3E363035302E30303C2F4374726C53756D3E0A202020203C506D745470496E663E3C5376634C766C3E3C43643E534550413C2F43643E3C2F5376634C766C3E3C4C636C496E7374726D3E3C43643E4232423C2F43643E3C2F4C636C496E7374726D3E3C53657154703E524355523C2F53657154703E3C2F506D745470496E663E0A202020203C52657164436F6C6C746E44743E323032362D31302D32383C2F52657164436F6C6C746E44743E0A202020203C436474723E3C4E6D3E4F50455241544F52554C2050494554454920444520454E455247494520454C454354524943412053492044452047415A45204E41545552414C45204F50434F4D2053413C2F4E6D3E3C2F436474723E3C43647472416363743E3C49643E3C4942414E3E524F3539524E4342303037343032393231373337303033323C2F4942414E3E3C2F49643E3C2F43647472416363743E0A202020203C436474724167743E3C46696E496E73746E49643E3C42494346493E524E4342524F42553C2F42494346493E3C2F46696E496E73746E49643E3C2F436474724167743E0A202020203C4368726742723E534C45563C2F4368726742723E0A202020203C436474725363686D6549643E3C49643E3C5072767449643E3C4F7468723E3C49643E524F36325A5A5A303031333237383335323C2F49643E3C5363686D654E6D3E3C50727472793E534550413C2F50727472793E3C2F5363686D654E6D3E3C2F4F7468723E3C2F5072767449643E3C2F49643E3C2F436474725363686D6549643E0A202020203C447263744462745478496E663E3C506D7449643E3C456E64546F456E6449643E442D32303236313032362D5030322D312D313C2F456E64546F456E6449643E3C2F506D7449643E3C496E737464416D74204363793D22524F4E223E363035302E30303C2F496E737464416D743E3C4472637444627454783E3C4D6E6474526C7464496E663E3C4D6E647449643E554D522D30303030323C2F4D6E647449643E3C44744F6653676E74723E323032342D31322D31303C2F44744F6653676E74723E3C2F4D6E6474526C7464496E663E3C2F4472637444627454783E3C446274724167743E3C46696E496E73746E49643E3C42494346493E41414141524F42553C2F42494346493E3C2F46696E496E73746E49643E3C2F446274724167743E3C446274723E3C4E6D3E54657361746F7269612053616E74696572202B204669696920322053524C3C2F4E6D3E3C2F446274723E3C44627472416363743E3C49643E3C4942414E3E524F313141414141303030303030303030303030303030323C2F4942414E3E3C2F49643E3C2F44627472416363743E3C526D74496E663E3C55737472643E442D32303236313032362D5030322D312D312050492C207A697561206465206C6976726172652032362E31302E323032363C2F55737472643E3C2F526D74496E663E3C2F447263744462745478496E663E0A20203C2F506D74496E663E0A3C2F4373746D7244726374446274496E69746E3E3C2F446F63756D656E743E0A');
INSERT INTO "payloads" VALUES(11,X'416C65727420312C206F70656E656420323032362D31302D32372030383A303020434554202830393A303020696E20526F6D616E6961290A53746174656D656E7420656E74726965732074686174206D61746368206E6F207061796D656E742C206F72206E6F742069747320616D6F756E743A20312E2060676174657761792062616E6B20656E747269657360206C69737473207468656D2C20776974682073756767657374696F6E732E0A');
INSERT INTO "payloads" VALUES(12,X'416C65727420322C206F70656E656420323032362D31302D32372030383A303020434554202830393A303020696E20526F6D616E6961290A44656C69766572792031206F6620736574746C656D656E742D6E6F74655F323032362D31302D32365F5030315F76315F524F4E2E63737620746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652031202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420332C206F70656E656420323032362D31302D32372030383A303020434554202830393A303020696E20526F6D616E6961290A44656C69766572792032206F6620736574746C656D656E742D6E6F74655F323032362D31302D32365F5030315F76315F4555522E63737620746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652032202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420342C206F70656E656420323032362D31302D32372030383A303020434554202830393A303020696E20526F6D616E6961290A44656C69766572792033206F6620736574746C656D656E742D6E6F74655F323032362D31302D32365F5030325F76315F524F4E2E63737620746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652033202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420352C206F70656E656420323032362D31302D32372030383A303020434554202830393A303020696E20526F6D616E6961290A44656C69766572792034206F6620736574746C656D656E742D6E6F74655F323032362D31302D32365F5030325F76315F4555522E63737620746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652034202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420362C206F70656E656420323032362D31302D32372030383A303020434554202830393A303020696E20526F6D616E6961290A44656C69766572792035206F66207061696E2E3030385F323032362D31302D32385F44442D4232422D413042433434423031444645313933435F76312E786D6C20746F2062616E6B2069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652035202D2D726561736F6E20574859602C206F72206063616E63656C602E0A');
CREATE TABLE "payments" (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	reference TEXT NOT NULL, 
	type TEXT NOT NULL, 
	participant TEXT, 
	counterparty TEXT NOT NULL, 
	iban TEXT NOT NULL, 
	delivery_day DATE, 
	amount BIGINT NOT NULL, 
	currency TEXT NOT NULL, 
	date DATE, 
	state TEXT NOT NULL, 
	reason TEXT, 
	fingerprint TEXT, 
	origin INTEGER NOT NULL, 
	file INTEGER, 
	batch TEXT, 
	elsewhere BOOLEAN DEFAULT 0 NOT NULL, 
	provisional BOOLEAN DEFAULT 0 NOT NULL, 
	period TEXT, 
	version INTEGER, 
	attempt INTEGER, 
	follows INTEGER, 
	guarantee TEXT, 
	booked BIGINT, 
	booked_on DATE, 
	entry INTEGER, 
	return_entry INTEGER, 
	news BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT uq_payments_key UNIQUE ("key"), 
	CONSTRAINT fk_payments_origin FOREIGN KEY(origin) REFERENCES messages (id), 
	CONSTRAINT fk_payments_file FOREIGN KEY(file) REFERENCES messages (id), 
	CONSTRAINT uq_payments_participant_period_version_type_attempt UNIQUE (participant, period, version, type, attempt)
);
INSERT INTO "payments" VALUES(1,'O-20261026-P01-1-1','O-20261026-P01-1-1','order','P01','Hidro Exemplu 1 SRL','RO38AAAA0000000000000001','2026-10-26',500000,'RON',NULL,'waiting',NULL,NULL,5,NULL,NULL,0,0,'2026-10-26',1,1,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(2,'D-20261026-P02-1-1','D-20261026-P02-1-1','debit','P02','Țesătoria Șantier & Fiii 2 SRL','RO11AAAA0000000000000002','2026-10-26',605000,'RON','2026-10-28','issued',NULL,NULL,5,10,'DD-B2B-A0BC44B01DFE193C-1',0,0,'2026-10-26',1,1,NULL,NULL,NULL,NULL,NULL,NULL,0);
CREATE TABLE published_prices (
	id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	publisher TEXT NOT NULL, 
	zone TEXT NOT NULL, 
	currency TEXT NOT NULL, 
	resolution TEXT NOT NULL, 
	prices JSON NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_published_prices PRIMARY KEY (id), 
	CONSTRAINT fk_published_prices_message FOREIGN KEY(message) REFERENCES messages (id)
);
CREATE TABLE received_invoices (
	id INTEGER NOT NULL, 
	participant TEXT NOT NULL, 
	number TEXT NOT NULL, 
	month DATE NOT NULL, 
	dated DATE NOT NULL, 
	parts JSON NOT NULL, 
	vat BIGINT NOT NULL, 
	total BIGINT NOT NULL, 
	is_original BOOLEAN NOT NULL, 
	fingerprint TEXT, 
	message INTEGER, 
	differences TEXT, 
	CONSTRAINT pk_received_invoices PRIMARY KEY (id), 
	CONSTRAINT fk_received_invoices_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_received_invoices_participant_number_month UNIQUE (participant, number, month)
);
CREATE TABLE regularisations (
	id INTEGER NOT NULL, 
	month DATE NOT NULL, 
	participant TEXT NOT NULL, 
	round INTEGER NOT NULL, 
	mode TEXT NOT NULL, 
	amount BIGINT NOT NULL, 
	state TEXT NOT NULL, 
	message INTEGER, 
	confirmation INTEGER, 
	done DATE, 
	CONSTRAINT pk_regularisations PRIMARY KEY (id), 
	CONSTRAINT fk_regularisations_confirmation FOREIGN KEY(confirmation) REFERENCES messages (id), 
	CONSTRAINT fk_regularisations_message FOREIGN KEY(message) REFERENCES messages (id), 
	CONSTRAINT uq_regularisations_month_participant_round UNIQUE (month, participant, round)
);
CREATE TABLE schedules (
	id INTEGER NOT NULL, 
	message INTEGER NOT NULL, 
	identification TEXT NOT NULL, 
	sender TEXT NOT NULL, 
	day DATE NOT NULL, 
	version INTEGER NOT NULL, 
	answered BOOLEAN NOT NULL, 
	unsent BOOLEAN NOT NULL, 
	CONSTRAINT pk_schedules PRIMARY KEY (id), 
	CONSTRAINT fk_schedules_message FOREIGN KEY(message) REFERENCES messages (id)
);
CREATE TABLE setbacks (
	id INTEGER NOT NULL, 
	payment INTEGER NOT NULL, 
	period TEXT NOT NULL, 
	participant TEXT NOT NULL, 
	day DATE NOT NULL, 
	is_open BOOLEAN NOT NULL, 
	owed BIGINT NOT NULL, 
	for_funds BOOLEAN NOT NULL, 
	by_hand BOOLEAN NOT NULL, 
	proof INTEGER, 
	proved DATETIME, 
	CONSTRAINT pk_setbacks PRIMARY KEY (id), 
	CONSTRAINT fk_setbacks_payment FOREIGN KEY(payment) REFERENCES payments (id), 
	CONSTRAINT fk_setbacks_proof FOREIGN KEY(proof) REFERENCES messages (id), 
	CONSTRAINT uq_setbacks_payment UNIQUE (payment)
);
CREATE TABLE statements (
	id INTEGER NOT NULL, 
	message INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	name TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	page INTEGER NOT NULL, 
	entries INTEGER NOT NULL, 
	day DATE NOT NULL, 
	as_of DATETIME NOT NULL, 
	opening BIGINT, 
	moved BIGINT NOT NULL, 
	ending BIGINT, 
	is_balance BOOLEAN NOT NULL, 
	closes_day BOOLEAN NOT NULL, 
	CONSTRAINT pk_statements PRIMARY KEY (id), 
	CONSTRAINT fk_statements_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "statements" VALUES(1,4,'camt.053','camt.053-2026-10-26','cb48358a8c21f8d9f8429e389221315c40bf6d27df6c36e8f6fa854cf5d86fb6',0,1,1,'2026-10-26','2026-10-26 21:59:59.000000',10700,-700,10000,1,1);
CREATE TABLE tokens (
	sha256 TEXT NOT NULL, 
	holder INTEGER NOT NULL, 
	expires DATETIME NOT NULL, 
	CONSTRAINT pk_tokens PRIMARY KEY (sha256), 
	CONSTRAINT fk_tokens_holder FOREIGN KEY(holder) REFERENCES users (id)
);
CREATE TABLE transfers (
	id INTEGER NOT NULL, 
	delivery_day DATE NOT NULL, 
	round INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	participants TEXT NOT NULL, 
	brps JSON NOT NULL, 
	table_1 TEXT NOT NULL, 
	request INTEGER, 
	reply INTEGER, 
	CONSTRAINT pk_transfers PRIMARY KEY (id), 
	CONSTRAINT fk_transfers_reply FOREIGN KEY(reply) REFERENCES messages (id), 
	CONSTRAINT fk_transfers_request FOREIGN KEY(request) REFERENCES messages (id), 
	CONSTRAINT uq_transfers_delivery_day UNIQUE (delivery_day)
);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	role TEXT NOT NULL, 
	party TEXT, 
	password_hash TEXT NOT NULL, 
	certificate TEXT, 
	enabled BOOLEAN NOT NULL, 
	generation INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	locked_until DATETIME, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_name UNIQUE (name)
);
CREATE UNIQUE INDEX ix_alerts_code_subject ON alerts (code, subject) WHERE closed IS NULL;
CREATE INDEX ix_alerts_to_mail ON alerts (to_mail);
CREATE INDEX ix_obligations_state ON obligations (state);
CREATE INDEX ix_messages_cause ON messages (cause);
CREATE INDEX ix_messages_kind_day ON messages (kind, day);
CREATE INDEX ix_messages_obligation ON messages (obligation);
CREATE INDEX ix_messages_sha256 ON messages (sha256);
CREATE INDEX ix_messages_state ON messages (state);
CREATE INDEX ix_contestations_delivery_day ON contestations (delivery_day);
CREATE INDEX ix_deliveries_document ON deliveries (document);
CREATE INDEX ix_deliveries_littered ON deliveries (littered);
CREATE INDEX ix_deliveries_message ON deliveries (message);
CREATE INDEX ix_deliveries_state_destination ON deliveries (state, destination);
CREATE INDEX ix_editions_watched ON editions (watched);
CREATE INDEX ix_events_message ON events (message);
CREATE INDEX ix_events_party ON events (party);
CREATE INDEX ix_published_prices_day ON published_prices (day);
CREATE INDEX ix_schedules_day ON schedules (day);
CREATE INDEX ix_schedules_identification ON schedules (identification);
CREATE INDEX ix_schedules_unsent ON schedules (unsent);
CREATE INDEX ix_transfers_state ON transfers (state);
CREATE INDEX ix_payments_file ON payments (file);
CREATE INDEX ix_payments_amount ON payments (amount);
CREATE INDEX ix_payments_batch ON payments (batch);
CREATE INDEX ix_payments_booked_on ON payments (booked_on);
CREATE INDEX ix_payments_follows ON payments (follows);
CREATE INDEX ix_payments_guarantee ON payments (guarantee);
CREATE INDEX ix_payments_news ON payments (news);
CREATE INDEX ix_payments_period ON payments (period);
CREATE INDEX ix_payments_state_return_entry ON payments (state, return_entry);
CREATE INDEX ix_bank_files_unsent ON bank_files (unsent);
CREATE INDEX ix_dues_participant ON dues (participant);
CREATE INDEX ix_dues_passing ON dues (passing);
CREATE INDEX ix_entries_day ON entries (day);
CREATE INDEX ix_entries_ours ON entries (ours);
CREATE INDEX ix_entries_state ON entries (state);
CREATE INDEX ix_guarantees_valid_to ON guarantees (valid_to);
CREATE INDEX ix_intraday_days_state ON intraday_days (state);
CREATE INDEX ix_intraday_days_unbilled ON intraday_days (unbilled);
CREATE INDEX ix_notes_participant ON notes (participant);
CREATE INDEX ix_statements_closes_day_day ON statements (closes_day, day);
CREATE INDEX ix_statements_is_balance_as_of ON statements (is_balance, as_of);
CREATE INDEX ix_statements_day ON statements (day);
CREATE INDEX ix_setbacks_is_open ON setbacks (is_open);
CREATE INDEX ix_setbacks_period ON setbacks (period);
CREATE INDEX ix_messages_party ON messages (party);
CREATE INDEX ix_events_time ON events (time);
CREATE INDEX ix_events_action ON events (action);
CREATE INDEX ix_bills_stage ON bills (stage);
CREATE INDEX ix_disputes_participant ON disputes (participant);
CREATE INDEX ix_disputes_state ON disputes (state);
CREATE INDEX ix_invoices_month_participant ON invoices (month, participant);
CREATE INDEX ix_received_invoices_month ON received_invoices (month);
CREATE INDEX ix_regularisations_state ON regularisations (state);
CREATE INDEX ix_capacity_auctions_billed_day ON capacity_auctions (billed, day);
CREATE INDEX ix_capacity_auctions_state ON capacity_auctions (state);
CREATE INDEX ix_capacity_complaints_participant ON capacity_complaints (participant);
CREATE INDEX ix_capacity_bids_auction ON capacity_bids (auction);
CREATE INDEX ix_capacity_bids_auction_participant ON capacity_bids (auction, participant);
CREATE INDEX ix_capacity_bids_participant ON capacity_bids (participant);
CREATE INDEX ix_capacity_invoices_participant ON capacity_invoices (participant);
CREATE INDEX ix_capacity_invoices_state ON capacity_invoices (state);
CREATE INDEX ix_capacity_offers_auction ON capacity_offers (auction);
CREATE INDEX ix_capacity_rights_auction ON capacity_rights (auction);
CREATE INDEX ix_capacity_rights_cai ON capacity_rights (cai);
CREATE INDEX ix_capacity_rights_participant ON capacity_rights (participant);
CREATE INDEX ix_capacity_schedules_auction ON capacity_schedules (auction);
CREATE INDEX ix_capacity_schedules_party ON capacity_schedules (party);
CREATE INDEX ix_capacity_bans_participant ON capacity_bans (participant);
COMMIT;
