BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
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
INSERT INTO "alerts" VALUES(1,'delivery-held','1 0','Delivery 1 of pain.008_2026-10-27_DD-B2B-DE31B5FEFC0777FC_v1.xml to bank is held for approval. Run `gateway approve 1 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(2,'delivery-held','2 0','Delivery 2 of trade-confirmation_2026-10-25_P02_v1.xml to participants is held for approval. Run `gateway approve 2 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(3,'delivery-held','3 0','Delivery 3 of trade-confirmation_2026-10-25_P02_v1.csv to participants is held for approval. Run `gateway approve 3 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(4,'delivery-held','4 0','Delivery 4 of settlement-confirmation_2026-10-25_v1.xml to settlement is held for approval. Run `gateway approve 4 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(5,'delivery-held','5 0','Delivery 5 of market-results_2026-10-25_v1.xml to publication is held for approval. Run `gateway approve 5 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(6,'delivery-held','6 0','Delivery 6 of market-results_2026-10-25_v1.csv to publication is held for approval. Run `gateway approve 6 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(7,'delivery-held','7 0','Delivery 7 of physical-notification_2026-10-25_B2_v1.xml to settlement is held for approval. Run `gateway approve 7 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(8,'delivery-held','8 0','Delivery 8 of physical-notification_2026-10-25_B2_v1.xml to brps is held for approval. Run `gateway approve 8 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(9,'delivery-held','9 0','Delivery 9 of schedule_2026-10-25_PN-20261025-RO_v1.xml to tso is held for approval. Run `gateway approve 9 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(10,'contestation-open','C-20261025-001','P02 contests its confirmation for 2026-10-25, version 1, interval 25, sell, as C-20261025-001: Cantitate greșită. Answer by 2026-10-24 13:45 CEST (14:45 in Romania), with `gateway day-ahead accept C-20261025-001 --reason WHY`, or `reject`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(11,'delivery-held','10 0','Delivery 10 of answer_2026-10-25_P02_C-20261025-001-registered.txt to participants is held for approval. Run `gateway approve 10 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(12,'delivery-held','11 0','Delivery 11 of trade-confirmation_2026-10-25_P02_v1_r2.xml to participants is held for approval. Run `gateway approve 11 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
INSERT INTO "alerts" VALUES(13,'delivery-held','12 0','Delivery 12 of trade-confirmation_2026-10-25_P02_v1_r2.csv to participants is held for approval. Run `gateway approve 12 --reason WHY`, or `cancel`.','2026-10-24 10:50:00.000000',NULL,0,0);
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
INSERT INTO "contestations" VALUES(1,'C-20261025-001','confirmation','P02','Țesătoria Șantier & Fiii 2 SRL','2026-10-25',1,25,'sell','Cantitate greșită','Am vândut 12 MW, nu 10','2026-10-24 10:50:00.000000','open',NULL,NULL,NULL,14);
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
INSERT INTO "deliveries" VALUES(1,5,'bank','pain.008 DD-B2B-DE31B5FEFC0777FC',0,'held',0,0,NULL,'2026-10-26 22:00:00.000000',NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(2,6,'participants','trade-confirmation 2026-10-25 P02 xml',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(3,7,'participants','trade-confirmation 2026-10-25 P02 csv',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(4,8,'settlement','settlement-confirmation 2026-10-25 - xml',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(5,9,'publication','market-results 2026-10-25 - xml',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(6,10,'publication','market-results 2026-10-25 - csv',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(7,11,'settlement','physical-notification 2026-10-25 B2 xml',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(8,11,'brps','physical-notification 2026-10-25 B2 xml',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(9,12,'tso','schedule 99XOPERATOR----R PN-20261025-RO',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(10,15,'participants','answer C-20261025-001-registered',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(11,16,'participants','trade-confirmation 2026-10-25 P02 xml',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
INSERT INTO "deliveries" VALUES(12,17,'participants','trade-confirmation 2026-10-25 P02 csv',0,'held',0,0,NULL,NULL,NULL,0,0,'[]','[]',NULL,'2026-10-24 10:50:00.000000');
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
INSERT INTO "editions" VALUES(1,'2026-10-25',1,'PT60M',4,0,NULL,NULL,NULL,0,1,'{"RO": {"25": ["500.00", "RON"]}}','{"P02": "8.0"}','{"P02": "B2"}');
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
INSERT INTO "events" VALUES(1,'2026-10-24 10:50:00.000000','gateway','store-created',NULL,NULL,'The store was created for rehearsal use.',NULL,'92a72bb5496e597fa7f8e9d9365d085a3c8164360af7f05cfbd08cb5626a7748');
INSERT INTO "events" VALUES(2,'2026-10-24 10:50:00.000000','gateway','received',NULL,1,'Received brps.csv (brps, 169 bytes) from inbox.','89d9781bb2515e879d9f5d560a4939260ff5105f5265e7d55a6734ebb4921fa6','da6960055c5b3ca304523bc91c2d175f2f0d53086e9e33422d2714e4276a98fb');
INSERT INTO "events" VALUES(3,'2026-10-24 10:50:00.000000','gateway','received',NULL,2,'Received participants.csv (participants, 625 bytes) from inbox.','133abebbd66294a5780db24a40b508165d4da747bbe5cc0088b033f0015e4c2c','df3b1a66c04b241242a75ae67f0f4798619dc5c2b805362f6863a2e800030f8e');
INSERT INTO "events" VALUES(4,'2026-10-24 10:50:00.000000','gateway','received',NULL,3,'Received payments.csv (payment-list, 109 bytes) from inbox.','378d43899e593e66155fe4d9de21743bac9d5201b5979a18379fab8907b1fdc2','cfe25acb1ba379c377d3cc61b3b0abd7d175d3b319f65438c4f413fc5e1f6c82');
INSERT INTO "events" VALUES(5,'2026-10-24 10:50:00.000000','gateway','received',NULL,4,'Received results.csv (day-ahead-results, 182 bytes) from inbox.','39e3dcdd3923b4897fe8b30b9991a8d5752b958f6f1d80b49734adc0ee589c3e','d807b38cc599d3f5caa91887d3d99648a6460e73de4b7f9200cbcade670174ce');
INSERT INTO "events" VALUES(6,'2026-10-24 10:50:00.000000','gateway','registered','B1',1,'B1, PRE Exemplu 1, is registered.',NULL,'1a52d4e3a12bc0c2c7f72614183fea70fcf8e3958c083e7859e1c8ec52e66bc2');
INSERT INTO "events" VALUES(7,'2026-10-24 10:50:00.000000','gateway','registered','B2',1,'B2, PRE Exemplu 2, is registered.',NULL,'fd0346cf14b8f46d8e04b82b28d213fdafaa5e2c4d65276bffaaee62993db1ed');
INSERT INTO "events" VALUES(8,'2026-10-24 10:50:00.000000','gateway','registered','B3',1,'B3, PRE Exemplu 3, is registered.',NULL,'a00993ec749a2f3140c2223c88c2cce148f887fd3741db49aa913a21d9ae5832');
INSERT INTO "events" VALUES(9,'2026-10-24 10:50:00.000000','gateway','accepted',NULL,1,'brps.csv is accepted: 3 of its rows are new or changed.',NULL,'71c2e1bbc0f89d0f42d55420a20b0afc3da25b729649c965f45cecd06ad98e4f');
INSERT INTO "events" VALUES(10,'2026-10-24 10:50:00.000000','gateway','registered','P02',2,'P02, Țesătoria Șantier & Fiii 2 SRL, is registered from 2025-01-01.',NULL,'3ed1d31d0ccea7a0534819be080bcd6809bfc1f7ec9a047a4bac393a9738fdf8');
INSERT INTO "events" VALUES(11,'2026-10-24 10:50:00.000000','gateway','registered','P02',2,'P02, Țesătoria Șantier & Fiii 2 SRL, is registered from 2026-10-26.',NULL,'127af149f8d645567b738bd282b20bfde7ffb2054271c49294b392a98443ecdc');
INSERT INTO "events" VALUES(12,'2026-10-24 10:50:00.000000','gateway','accepted',NULL,2,'participants.csv is accepted: 2 of its rows are new or changed.',NULL,'6a206d3bc893de46ef66ab35840abbc0c081b66730eefd51b97d09f025e7c83f');
INSERT INTO "events" VALUES(13,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-26 22:59 CET (23:59 in Romania): the direct debit file DD-B2B-DE31B5FEFC0777FC to the bank.',NULL,'1674ead610f1179515bbbb29f3e0533986443d2a228ce0a82bde39e947a835b1');
INSERT INTO "events" VALUES(14,'2026-10-24 10:50:00.000000','gateway','issued',NULL,5,'Issued the direct debit file DD-B2B-DE31B5FEFC0777FC, version 1, as pain.008_2026-10-27_DD-B2B-DE31B5FEFC0777FC_v1.xml.','1803f09172a606809851faee493339810bf64a1a3cebc4de88b7fd951ade4704','b5c475d953c3643670e74a0184032a7b7dba48c65a005a80fd3a0d3d67e4cc76');
INSERT INTO "events" VALUES(15,'2026-10-24 10:50:00.000000','gateway','held',NULL,5,'Delivery 1 of pain.008_2026-10-27_DD-B2B-DE31B5FEFC0777FC_v1.xml to bank is held for approval.',NULL,'a4760d7ba3464b8fd693fc916802ba2957072b573b3717c61d498ffc24f6930f');
INSERT INTO "events" VALUES(16,'2026-10-24 10:50:00.000000','gateway','payment-issued','P02',5,'The debit KEPT-1 is issued: 100.00 RON from RO11AAAA0000000000000002 on 2026-10-27.',NULL,'3c5941dd5d288217fc0599bd7649f195fd855a261d34f5cc659020575967a352');
INSERT INTO "events" VALUES(17,'2026-10-24 10:50:00.000000','gateway','accepted',NULL,3,'payments.csv is accepted: its debits (1) and orders (0) are issued.',NULL,'00c3847ecf90ed1eef933fa8158930b9b54f4f33953553de58dcce4bb198a8b0');
INSERT INTO "events" VALUES(18,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-24 13:05 CEST (14:05 in Romania): the day-ahead results for 2026-10-25 from the trading system.',NULL,'bfe76a97f4120924cff9e305c8a15cbd1a152990d74190d3efe7bfc2c0527cf6');
INSERT INTO "events" VALUES(19,'2026-10-24 10:50:00.000000','gateway','obligation-met',NULL,4,'Came on time: the day-ahead results for 2026-10-25 from the trading system, at 2026-10-24 12:50 CEST (13:50 in Romania); due by 2026-10-24 13:05 CEST (14:05 in Romania).',NULL,'7aab159d9fc255912b342ff9977312f756da1594b9b7c3b47d5b83143e28b0cb');
INSERT INTO "events" VALUES(20,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-24 15:00 CEST (16:00 in Romania): the time at which the notifications for 2026-10-25 become binding.',NULL,'db9a138cd99691864ad81addce3fcd5bf71d9f2adbacb7edb26511400c04aa3f');
INSERT INTO "events" VALUES(21,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-24 13:05 CEST (14:05 in Romania): the confirmations for 2026-10-25, version 1, to the participants and the settlement operator.',NULL,'d97e0aad19d2fa2c9f8df00817a4e69fa9ee748748b4126dbf647290f2bcb484');
INSERT INTO "events" VALUES(22,'2026-10-24 10:50:00.000000','gateway','issued','P02',6,'Issued the trade confirmation of P02 for 2026-10-25, version 1, as trade-confirmation_2026-10-25_P02_v1.xml.','0e9b626828e3279cb578297ad77fa0f4c3152ac7ebd444ae14efaa24b93147ff','f4dea4c7c64627a5abe8f3fa733a2982daf2388982aed46b1e65392f0e14d923');
INSERT INTO "events" VALUES(23,'2026-10-24 10:50:00.000000','gateway','held','P02',6,'Delivery 2 of trade-confirmation_2026-10-25_P02_v1.xml to participants is held for approval.',NULL,'dc98e4a37c1f933821ad32c99efbec9e7c9ead7a89b432eee103e8d8fe2d536a');
INSERT INTO "events" VALUES(24,'2026-10-24 10:50:00.000000','gateway','issued','P02',7,'Issued the trade confirmation of P02 for 2026-10-25, version 1, as trade-confirmation_2026-10-25_P02_v1.csv.','e897acb813b02026699e56ba958ebbda620482926105a63deb1a37ad85236af6','e37750128b24b2c7e842bad736016c5b86cef694f9e0f023ceb64bd999ee72fc');
INSERT INTO "events" VALUES(25,'2026-10-24 10:50:00.000000','gateway','held','P02',7,'Delivery 3 of trade-confirmation_2026-10-25_P02_v1.csv to participants is held for approval.',NULL,'910ce25c28794ada8e6b4e8a7be0180c40e2a19b6cb72e0e95749a06b6b42565');
INSERT INTO "events" VALUES(26,'2026-10-24 10:50:00.000000','gateway','issued',NULL,8,'Issued the settlement confirmation for 2026-10-25, version 1, as settlement-confirmation_2026-10-25_v1.xml.','2285ae31c2b280a74f43a10aeb82e1deb07bbad5506f2200dc3bedc9fef14bb8','e852cb47375f443fe9009f96212f43e95fe7d69e5cfbf73ca671b245321832b4');
INSERT INTO "events" VALUES(27,'2026-10-24 10:50:00.000000','gateway','held',NULL,8,'Delivery 4 of settlement-confirmation_2026-10-25_v1.xml to settlement is held for approval.',NULL,'cfbb6add50933a21037cfd35cfec6e7308a6393fc2b6286f5bc6b81b1cec13da');
INSERT INTO "events" VALUES(28,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-24 13:05 CEST (14:05 in Romania): the market results for 2026-10-25, version 1, to the public.',NULL,'e0dc41919e0359e85ec3a49cb147839412b85717f854f13fdec9c3d7169031ac');
INSERT INTO "events" VALUES(29,'2026-10-24 10:50:00.000000','gateway','issued',NULL,9,'Issued the market results for 2026-10-25, version 1, as market-results_2026-10-25_v1.xml.','af6e2d69585f182ffb31d25df36fe6523653407aa921d6799662875e6c694f83','9c83d6d464fdeb3c20e03c77f64a5272bf342a07a70f9c0c3039f8351f705d02');
INSERT INTO "events" VALUES(30,'2026-10-24 10:50:00.000000','gateway','held',NULL,9,'Delivery 5 of market-results_2026-10-25_v1.xml to publication is held for approval.',NULL,'6a33ab74361f2a5dcd6219c894773d1a806a8e96b4bb32d4bb30b82a7b65dbac');
INSERT INTO "events" VALUES(31,'2026-10-24 10:50:00.000000','gateway','issued',NULL,10,'Issued the market results for 2026-10-25, version 1, as market-results_2026-10-25_v1.csv.','21c444e9888920e1df2eec6eda328ba23cc932535d6119fc752b632d7c7ec615','c8077674fe2d2d448435b1f7db5075bfbbba311d583261c706d70bf212fc1520');
INSERT INTO "events" VALUES(32,'2026-10-24 10:50:00.000000','gateway','held',NULL,10,'Delivery 6 of market-results_2026-10-25_v1.csv to publication is held for approval.',NULL,'195a6906bf39abb60e0dfd35ef428cfe6a45a835ae01635c4d4b6031efc4cfc4');
INSERT INTO "events" VALUES(33,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-24 14:30 CEST (15:30 in Romania): the notifications for 2026-10-25, version 1, to the BRPs and the TSO.',NULL,'47a2393391a9882e4b77c9b4efa85127e9b12ee0096e7d6f2ff44690789db36d');
INSERT INTO "events" VALUES(34,'2026-10-24 10:50:00.000000','gateway','issued','B2',11,'Issued the physical notification of B2 for 2026-10-25, version 1, as physical-notification_2026-10-25_B2_v1.xml.','9a74ac157f1c31d84dc5d80656e654795bfd90e25f5b9a57794295e3a0626840','14e500574a9087ec245df32aa3c5c8cc6e6cc0a74fd34053f242e668bfad0bf9');
INSERT INTO "events" VALUES(35,'2026-10-24 10:50:00.000000','gateway','held','B2',11,'Delivery 7 of physical-notification_2026-10-25_B2_v1.xml to settlement is held for approval.',NULL,'b707bfc208904af45bbe82b4817ce8f6c732f93aa1dd13915ead79b647df6cb4');
INSERT INTO "events" VALUES(36,'2026-10-24 10:50:00.000000','gateway','held','B2',11,'Delivery 8 of physical-notification_2026-10-25_B2_v1.xml to brps is held for approval.',NULL,'c7c2dca55ca92be652309ebecd337804318bc78b6f1c8cd1d5a8f624fb7367a8');
INSERT INTO "events" VALUES(37,'2026-10-24 10:50:00.000000','gateway','issued',NULL,12,'Issued the schedule PN-20261025-RO for 2026-10-25, version 1, as schedule_2026-10-25_PN-20261025-RO_v1.xml.','9bec6bdcf03a2aac1ff653614ecb1ff51e70ca43b195a38a8e4310bbbb8f5d44','a620936f226bc67b6292089dbb3b8f307c83d75c3e7851ae0cf797d86966484d');
INSERT INTO "events" VALUES(38,'2026-10-24 10:50:00.000000','gateway','held',NULL,12,'Delivery 9 of schedule_2026-10-25_PN-20261025-RO_v1.xml to tso is held for approval.',NULL,'0991f07665a9d403bbc876693edc84b3f10c3a88fe574f25637caa44b50d10dd');
INSERT INTO "events" VALUES(39,'2026-10-24 10:50:00.000000','gateway','accepted',NULL,4,'results.csv is accepted: it holds version 1 of 2026-10-25.',NULL,'80402f1fafe06f771990d39aed2ff19f9deb903c4b1d95f0518979f9ca9e7112');
INSERT INTO "events" VALUES(40,'2026-10-24 10:50:00.000000','gateway','transfer-opened',NULL,NULL,'A BRP transfer touches the last hour of 2026-10-25: P02.',NULL,'e49d3a17ea0dd69426ab41d539683bb3f579049e853abbe7165b73a2d8678af5');
INSERT INTO "events" VALUES(41,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-27 22:59 CET (23:59 in Romania): Table 1 of the BRP transfer after 2026-10-25 to the TSO.',NULL,'33dc0b47bcb82c7117e5e109e00646b7c5e70f7f53f23ecfac96d99e35f3641b');
INSERT INTO "events" VALUES(42,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 1 (delivery-held): Delivery 1 of pain.008_2026-10-27_DD-B2B-DE31B5FEFC0777FC_v1.xml to bank is held for approval. Run `gateway approve 1 --reason WHY`, or `cancel`.',NULL,'74a97e05bf4127896bc896adb0af2c1820a3fa0339e47ae8e5196e7889af5ca5');
INSERT INTO "events" VALUES(43,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 2 (delivery-held): Delivery 2 of trade-confirmation_2026-10-25_P02_v1.xml to participants is held for approval. Run `gateway approve 2 --reason WHY`, or `cancel`.',NULL,'3d7854d0a5825d088764d706ae7479560523546bf1a1d979bac2dfdd516b1155');
INSERT INTO "events" VALUES(44,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 3 (delivery-held): Delivery 3 of trade-confirmation_2026-10-25_P02_v1.csv to participants is held for approval. Run `gateway approve 3 --reason WHY`, or `cancel`.',NULL,'8d34b63e00bff8ac5b1fe39a175f7857f340448274fde2688cd99ddf816c8c45');
INSERT INTO "events" VALUES(45,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 4 (delivery-held): Delivery 4 of settlement-confirmation_2026-10-25_v1.xml to settlement is held for approval. Run `gateway approve 4 --reason WHY`, or `cancel`.',NULL,'15c4bf063f6d5727a03596cf8381c10b56a2215e517abe0c3ac4d4f185d47b75');
INSERT INTO "events" VALUES(46,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 5 (delivery-held): Delivery 5 of market-results_2026-10-25_v1.xml to publication is held for approval. Run `gateway approve 5 --reason WHY`, or `cancel`.',NULL,'ba61efb703f0c2625cdbec39084ae8d3132966ebf62ff445f1731f6cf8ccb13e');
INSERT INTO "events" VALUES(47,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 6 (delivery-held): Delivery 6 of market-results_2026-10-25_v1.csv to publication is held for approval. Run `gateway approve 6 --reason WHY`, or `cancel`.',NULL,'122471b8179c7243097ca6dcebea2df26ba65dd581b4a3e97eb55bf3410bae60');
INSERT INTO "events" VALUES(48,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 7 (delivery-held): Delivery 7 of physical-notification_2026-10-25_B2_v1.xml to settlement is held for approval. Run `gateway approve 7 --reason WHY`, or `cancel`.',NULL,'50c2848e76939e7b967688a28b20ceabbc0db50652d5f8077a39e4106b279634');
INSERT INTO "events" VALUES(49,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 8 (delivery-held): Delivery 8 of physical-notification_2026-10-25_B2_v1.xml to brps is held for approval. Run `gateway approve 8 --reason WHY`, or `cancel`.',NULL,'a881ec2358826c283021da76e1136dc73e9de27d3bc5611ad2bc6a5a1d76c329');
INSERT INTO "events" VALUES(50,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 9 (delivery-held): Delivery 9 of schedule_2026-10-25_PN-20261025-RO_v1.xml to tso is held for approval. Run `gateway approve 9 --reason WHY`, or `cancel`.',NULL,'6830953de3082321fad71050e0af15f5f8f63862eaf640a6164b1d7e2fcf1100');
INSERT INTO "events" VALUES(51,'2026-10-24 10:50:00.000000','gateway','issued',NULL,13,'Issued gateway alert: delivery-held (9 alerts), version 1, as alert_2026-10-24_1_delivery-held.txt.','7ab429c4b7bd9e7546e75353b488fa29771979be9b68e5e6ca77a6aa4a01902c','1f257b746c638e4db8f2c09c3c2c936b809a7ae1e52d576e741a1afa64c15728');
INSERT INTO "events" VALUES(52,'2026-10-24 10:50:00.000000','gateway','received',NULL,14,'Received contestation.csv (contestation, 127 bytes) from inbox.','0c74b7a95efa4adc882fe0fa2669d00d09ae4b8a0ac49c5ca0b900550f12a4d4','fb8b6661eafa842b1d1d75b8f062580e96d4f73c429f6529feb1bddaaf8ac3ea');
INSERT INTO "events" VALUES(53,'2026-10-24 10:50:00.000000','gateway','contestation-registered','P02',14,'P02 contests its confirmation for 2026-10-25, version 1, interval 25, sell, as C-20261025-001: Cantitate greșită',NULL,'c512f51881dd48027f208e4764a1dc2fe11a506ae289218cac72ba956c009936');
INSERT INTO "events" VALUES(54,'2026-10-24 10:50:00.000000','gateway','obligation-opened',NULL,NULL,'Due by 2026-10-24 13:45 CEST (14:45 in Romania): the answer to contestation C-20261025-001 to P02.',NULL,'bb01fb05007aa246a8f77d5770c75a2a5b0f7fe498c20c783720796188df1552');
INSERT INTO "events" VALUES(55,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 10 (contestation-open): P02 contests its confirmation for 2026-10-25, version 1, interval 25, sell, as C-20261025-001: Cantitate greșită. Answer by 2026-10-24 13:45 CEST (14:45 in Romania), with `gateway day-ahead accept C-20261025-001 --reason WHY`, or `reject`.',NULL,'6913b8d7051e3b46ffce3e350fb0718089ff3bd434d07eb3e125aff6556e363d');
INSERT INTO "events" VALUES(56,'2026-10-24 10:50:00.000000','gateway','issued','P02',15,'Issued the answer that contestation C-20261025-001 is registered, version 1, as answer_2026-10-25_P02_C-20261025-001-registered.txt.','7e741d6ac80a91f57722babec9465bb1e7d7177f7e15e59a048ec41ceb4dd482','d0b099eb01d00e99fdce671eaafe9d9c2f3028959914f386397c5702b65f0413');
INSERT INTO "events" VALUES(57,'2026-10-24 10:50:00.000000','gateway','held','P02',15,'Delivery 10 of answer_2026-10-25_P02_C-20261025-001-registered.txt to participants is held for approval.',NULL,'e941676304a28d15b23e865bbc8c2a41662ee26ae97a6d9c8475612b42de1389');
INSERT INTO "events" VALUES(58,'2026-10-24 10:50:00.000000','gateway','issued','P02',16,'Issued the trade confirmation of P02 for 2026-10-25 (r2), version 1, as trade-confirmation_2026-10-25_P02_v1_r2.xml.','ddac2b9b5fc20b2c1624ad6d7a3d339cafe9d238f8634cf3b3d2302440dd3e9c','d74494b1efcce8bc21d3a80c7ac8744f88246bb4db7e19bb237d4e939f8b9893');
INSERT INTO "events" VALUES(59,'2026-10-24 10:50:00.000000','gateway','held','P02',16,'Delivery 11 of trade-confirmation_2026-10-25_P02_v1_r2.xml to participants is held for approval.',NULL,'ffd579da741e3cf92ed80380bd16c61fbd2037679081a3cbe944798d3902f77f');
INSERT INTO "events" VALUES(60,'2026-10-24 10:50:00.000000','gateway','issued','P02',17,'Issued the trade confirmation of P02 for 2026-10-25 (r2), version 1, as trade-confirmation_2026-10-25_P02_v1_r2.csv.','fd9bdae0a5670a28815f9721fdad0e307b7fa7aa07b2fea25a3cbea9f4a34309','b1de3e3281504e46fa8bb2f53435e9af69aecbfe1131a55d7ee953f60c5da524');
INSERT INTO "events" VALUES(61,'2026-10-24 10:50:00.000000','gateway','held','P02',17,'Delivery 12 of trade-confirmation_2026-10-25_P02_v1_r2.csv to participants is held for approval.',NULL,'a3b71c0b5e8454b1d44c3a3fd5a4c9b8e52db230c059124cb139421a866acd22');
INSERT INTO "events" VALUES(62,'2026-10-24 10:50:00.000000','gateway','accepted',NULL,14,'contestation.csv is accepted: it is registered as C-20261025-001.',NULL,'fc34aa482d28716e1e5f3c681d00a05c97e16388f755fb18b628ded2871383a8');
INSERT INTO "events" VALUES(63,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 11 (delivery-held): Delivery 10 of answer_2026-10-25_P02_C-20261025-001-registered.txt to participants is held for approval. Run `gateway approve 10 --reason WHY`, or `cancel`.',NULL,'78eeef21ad0254a5a9a6d5ab6ee314e481d1e395c02de69e8ae1f095c2a11694');
INSERT INTO "events" VALUES(64,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 12 (delivery-held): Delivery 11 of trade-confirmation_2026-10-25_P02_v1_r2.xml to participants is held for approval. Run `gateway approve 11 --reason WHY`, or `cancel`.',NULL,'f9fc4cf7e329b1e31a037d53f70f3f13780d72859f6d38dc91de3ba460b1613a');
INSERT INTO "events" VALUES(65,'2026-10-24 10:50:00.000000','gateway','alert-opened',NULL,NULL,'Alert 13 (delivery-held): Delivery 12 of trade-confirmation_2026-10-25_P02_v1_r2.csv to participants is held for approval. Run `gateway approve 12 --reason WHY`, or `cancel`.',NULL,'9786a612b1034d7a8a28e503e14a1b8a6ae3299065e8a8ee7fc93aeb0c880d3b');
INSERT INTO "events" VALUES(66,'2026-10-24 10:50:00.000000','gateway','issued',NULL,18,'Issued gateway alert: contestation-open, version 1, as alert_2026-10-24_10_contestation-open.txt.','ad2dbbc830b5790939ae1fad78231d0b9a2e1074550692c4c7448bf81f37ea9a','b9308e71090dfe01985486b07f595eb75bb30521bcb5ff9f451172c302acab8f');
INSERT INTO "events" VALUES(67,'2026-10-24 10:50:00.000000','gateway','issued',NULL,19,'Issued gateway alert: delivery-held (3 alerts), version 1, as alert_2026-10-24_11_delivery-held.txt.','55868173b8d97dc55fd640b0d3159ea4dae565ec2cdffc66904ad0b116ac20d8','6d75108a386e75f50d1316985cabf256951774dc6da69ab14e73804fac7d3236');
CREATE TABLE facts (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_facts PRIMARY KEY (name)
);
INSERT INTO "facts" VALUES('site','5e9b6eaa rehearsal');
INSERT INTO "facts" VALUES('day-ahead results awaited through','2026-10-25');
INSERT INTO "facts" VALUES('membership checked at','4 3');
INSERT INTO "facts" VALUES('transfers revised at','1 4 3');
INSERT INTO "facts" VALUES('last-pass','2026-10-24T10:50:00Z');
INSERT INTO "facts" VALUES('rehearsal-time','2026-10-24T10:50:00+00:00');
INSERT INTO "facts" VALUES('chain-head','67 6d75108a386e75f50d1316985cabf256951774dc6da69ab14e73804fac7d3236');
CREATE TABLE identities (
	document TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	fingerprint TEXT NOT NULL, 
	message INTEGER NOT NULL, 
	CONSTRAINT pk_identities PRIMARY KEY (document, version), 
	CONSTRAINT fk_identities_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "identities" VALUES('pain.008 DD-B2B-DE31B5FEFC0777FC',1,'323df19400b28e506f51722c2fd65b2b70c63479af4610fd2442872ded9ae5b6',5);
INSERT INTO "identities" VALUES('day-ahead-results 2026-10-25',1,'2d406856a7ddb5ac736d6fdda941c2dfbbee8afc7da3a341d378f6112d56f1c0',4);
INSERT INTO "identities" VALUES('trade-confirmation 2026-10-25 P02 xml',1,'ac51367699e5958b83760988b745707f9b06d0bbb1e56e8cbe7eb61c5e451430',6);
INSERT INTO "identities" VALUES('trade-confirmation 2026-10-25 P02 csv',1,'e897acb813b02026699e56ba958ebbda620482926105a63deb1a37ad85236af6',7);
INSERT INTO "identities" VALUES('settlement-confirmation 2026-10-25 - xml',1,'2a28d188c34721b421c9fa8cf6e56c98530f761ef4010ece7a4f526d4c364d1c',8);
INSERT INTO "identities" VALUES('market-results 2026-10-25 - xml',1,'b0c001dece0e90f3d914a279d2d528dc96e5a432b5affbe548b06a9e66b83428',9);
INSERT INTO "identities" VALUES('market-results 2026-10-25 - csv',1,'21c444e9888920e1df2eec6eda328ba23cc932535d6119fc752b632d7c7ec615',10);
INSERT INTO "identities" VALUES('physical-notification 2026-10-25 B2 xml',1,'df6dbb0567e22a1009f4de92b7ea3574e8b8c4bc3c12ee58897e0927ed2cbd63',11);
INSERT INTO "identities" VALUES('schedule 99XOPERATOR----R PN-20261025-RO',1,'f9b63756a3faf91948120aef923c3e6c1ba9b7cf9e7f794f89c3c76d2c917c47',12);
INSERT INTO "identities" VALUES('alert 1',1,'7ab429c4b7bd9e7546e75353b488fa29771979be9b68e5e6ca77a6aa4a01902c',13);
INSERT INTO "identities" VALUES('answer C-20261025-001-registered',1,'7e741d6ac80a91f57722babec9465bb1e7d7177f7e15e59a048ec41ceb4dd482',15);
INSERT INTO "identities" VALUES('trade-confirmation 2026-10-25 P02 xml r2',1,'ae1f0d55a2d8e9d2d59f4840f6ee35e007b99b378c7c9f120da203f77db198fb',16);
INSERT INTO "identities" VALUES('trade-confirmation 2026-10-25 P02 csv r2',1,'fd9bdae0a5670a28815f9721fdad0e307b7fa7aa07b2fea25a3cbea9f4a34309',17);
INSERT INTO "identities" VALUES('alert 10',1,'ad2dbbc830b5790939ae1fad78231d0b9a2e1074550692c4c7448bf81f37ea9a',18);
INSERT INTO "identities" VALUES('alert 11',1,'55868173b8d97dc55fd640b0d3159ea4dae565ec2cdffc66904ad0b116ac20d8',19);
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
	expires DATETIME, 
	CONSTRAINT pk_messages PRIMARY KEY (id), 
	CONSTRAINT fk_messages_cause FOREIGN KEY(cause) REFERENCES messages (id), 
	CONSTRAINT fk_messages_obligation FOREIGN KEY(obligation) REFERENCES obligations (id)
);
INSERT INTO "messages" VALUES(1,'2026-10-24 10:50:00.000000','in','brps','brps.csv',169,'89d9781bb2515e879d9f5d560a4939260ff5105f5265e7d55a6734ebb4921fa6','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(2,'2026-10-24 10:50:00.000000','in','participants','participants.csv',625,'133abebbd66294a5780db24a40b508165d4da747bbe5cc0088b033f0015e4c2c','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(3,'2026-10-24 10:50:00.000000','in','payment-list','payments.csv',109,'378d43899e593e66155fe4d9de21743bac9d5201b5979a18379fab8907b1fdc2','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(4,'2026-10-24 10:50:00.000000','in','day-ahead-results','results.csv',182,'39e3dcdd3923b4897fe8b30b9991a8d5752b958f6f1d80b49734adc0ee589c3e','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(5,'2026-10-24 10:50:00.000000','out','pain.008','pain.008_2026-10-27_DD-B2B-DE31B5FEFC0777FC_v1.xml',1562,'1803f09172a606809851faee493339810bf64a1a3cebc4de88b7fd951ade4704','issued',NULL,0,NULL,NULL,3,1,'the direct debit file DD-B2B-DE31B5FEFC0777FC','pain.008_2026-10-27_DD-B2B-DE31B5FEFC0777FC_v1.xml','pain.008 DD-B2B-DE31B5FEFC0777FC',1,'2026-10-27',NULL,'2026-10-26 22:00:00.000000');
INSERT INTO "messages" VALUES(6,'2026-10-24 10:50:00.000000','out','trade-confirmation','trade-confirmation_2026-10-25_P02_v1.xml',431,'0e9b626828e3279cb578297ad77fa0f4c3152ac7ebd444ae14efaa24b93147ff','issued',NULL,0,NULL,NULL,4,4,'the trade confirmation of P02 for 2026-10-25','trade-confirmation_2026-10-25_P02_v1.xml','trade-confirmation 2026-10-25 P02 xml',1,'2026-10-25','P02',NULL);
INSERT INTO "messages" VALUES(7,'2026-10-24 10:50:00.000000','out','trade-confirmation','trade-confirmation_2026-10-25_P02_v1.csv',245,'e897acb813b02026699e56ba958ebbda620482926105a63deb1a37ad85236af6','issued',NULL,0,NULL,NULL,4,4,'the trade confirmation of P02 for 2026-10-25','trade-confirmation_2026-10-25_P02_v1.csv','trade-confirmation 2026-10-25 P02 csv',1,'2026-10-25','P02',NULL);
INSERT INTO "messages" VALUES(8,'2026-10-24 10:50:00.000000','out','settlement-confirmation','settlement-confirmation_2026-10-25_v1.xml',346,'2285ae31c2b280a74f43a10aeb82e1deb07bbad5506f2200dc3bedc9fef14bb8','issued',NULL,0,NULL,NULL,4,4,'the settlement confirmation for 2026-10-25','settlement-confirmation_2026-10-25_v1.xml','settlement-confirmation 2026-10-25 - xml',1,'2026-10-25',NULL,NULL);
INSERT INTO "messages" VALUES(9,'2026-10-24 10:50:00.000000','out','market-results','market-results_2026-10-25_v1.xml',289,'af6e2d69585f182ffb31d25df36fe6523653407aa921d6799662875e6c694f83','issued',NULL,0,NULL,NULL,4,5,'the market results for 2026-10-25','market-results_2026-10-25_v1.xml','market-results 2026-10-25 - xml',1,'2026-10-25',NULL,NULL);
INSERT INTO "messages" VALUES(10,'2026-10-24 10:50:00.000000','out','market-results','market-results_2026-10-25_v1.csv',151,'21c444e9888920e1df2eec6eda328ba23cc932535d6119fc752b632d7c7ec615','issued',NULL,0,NULL,NULL,4,5,'the market results for 2026-10-25','market-results_2026-10-25_v1.csv','market-results 2026-10-25 - csv',1,'2026-10-25',NULL,NULL);
INSERT INTO "messages" VALUES(11,'2026-10-24 10:50:00.000000','out','physical-notification','physical-notification_2026-10-25_B2_v1.xml',392,'9a74ac157f1c31d84dc5d80656e654795bfd90e25f5b9a57794295e3a0626840','issued',NULL,0,NULL,NULL,4,6,'the physical notification of B2 for 2026-10-25','physical-notification_2026-10-25_B2_v1.xml','physical-notification 2026-10-25 B2 xml',1,'2026-10-25','B2',NULL);
INSERT INTO "messages" VALUES(12,'2026-10-24 10:50:00.000000','out','schedule','schedule_2026-10-25_PN-20261025-RO_v1.xml',13227,'9bec6bdcf03a2aac1ff653614ecb1ff51e70ca43b195a38a8e4310bbbb8f5d44','issued',NULL,0,NULL,NULL,4,6,'the schedule PN-20261025-RO for 2026-10-25','schedule_2026-10-25_PN-20261025-RO_v1.xml','schedule 99XOPERATOR----R PN-20261025-RO',1,'2026-10-25',NULL,NULL);
INSERT INTO "messages" VALUES(13,'2026-10-24 10:50:00.000000','out','alert','alert_2026-10-24_1_delivery-held.txt',1786,'7ab429c4b7bd9e7546e75353b488fa29771979be9b68e5e6ca77a6aa4a01902c','issued',NULL,0,NULL,NULL,NULL,NULL,'gateway alert: delivery-held (9 alerts)','alert_2026-10-24_1_delivery-held.txt','alert 1',1,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(14,'2026-10-24 10:50:00.000000','in','contestation','contestation.csv',127,'0c74b7a95efa4adc882fe0fa2669d00d09ae4b8a0ac49c5ca0b900550f12a4d4','accepted',NULL,0,'inbox',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(15,'2026-10-24 10:50:00.000000','out','answer','answer_2026-10-25_P02_C-20261025-001-registered.txt',775,'7e741d6ac80a91f57722babec9465bb1e7d7177f7e15e59a048ec41ceb4dd482','issued',NULL,0,NULL,NULL,14,NULL,'the answer that contestation C-20261025-001 is registered','answer_2026-10-25_P02_C-20261025-001-registered.txt','answer C-20261025-001-registered',1,'2026-10-25','P02',NULL);
INSERT INTO "messages" VALUES(16,'2026-10-24 10:50:00.000000','out','trade-confirmation','trade-confirmation_2026-10-25_P02_v1_r2.xml',431,'ddac2b9b5fc20b2c1624ad6d7a3d339cafe9d238f8634cf3b3d2302440dd3e9c','issued',NULL,0,NULL,NULL,14,NULL,'the trade confirmation of P02 for 2026-10-25 (r2)','trade-confirmation_2026-10-25_P02_v1_r2.xml','trade-confirmation 2026-10-25 P02 xml',1,'2026-10-25','P02',NULL);
INSERT INTO "messages" VALUES(17,'2026-10-24 10:50:00.000000','out','trade-confirmation','trade-confirmation_2026-10-25_P02_v1_r2.csv',245,'fd9bdae0a5670a28815f9721fdad0e307b7fa7aa07b2fea25a3cbea9f4a34309','issued',NULL,0,NULL,NULL,14,NULL,'the trade confirmation of P02 for 2026-10-25 (r2)','trade-confirmation_2026-10-25_P02_v1_r2.csv','trade-confirmation 2026-10-25 P02 csv',1,'2026-10-25','P02',NULL);
INSERT INTO "messages" VALUES(18,'2026-10-24 10:50:00.000000','out','alert','alert_2026-10-24_10_contestation-open.txt',300,'ad2dbbc830b5790939ae1fad78231d0b9a2e1074550692c4c7448bf81f37ea9a','issued',NULL,0,NULL,NULL,NULL,NULL,'gateway alert: contestation-open','alert_2026-10-24_10_contestation-open.txt','alert 10',1,NULL,NULL,NULL);
INSERT INTO "messages" VALUES(19,'2026-10-24 10:50:00.000000','out','alert','alert_2026-10-24_11_delivery-held.txt',631,'55868173b8d97dc55fd640b0d3159ea4dae565ec2cdffc66904ad0b116ac20d8','issued',NULL,0,NULL,NULL,NULL,NULL,'gateway alert: delivery-held (3 alerts)','alert_2026-10-24_11_delivery-held.txt','alert 11',1,NULL,NULL,NULL);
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
INSERT INTO "obligations" VALUES(1,'send pain.008','DD-B2B-DE31B5FEFC0777FC 1',0,'the direct debit file DD-B2B-DE31B5FEFC0777FC','the bank','2026-10-26 21:59:59.999999',NULL,'document','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(2,'await results','2026-10-25',1,'the day-ahead results for 2026-10-25','the trading system','2026-10-24 11:05:00.000000','2026-10-24 10:55:00.000000','document','deadline-missed','met','2026-10-24 10:50:00.000000',4);
INSERT INTO "obligations" VALUES(3,'binding','2026-10-25',0,'the time at which the notifications for 2026-10-25 become binding','','2026-10-24 13:00:00.000000',NULL,'milestone','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(4,'send confirmations','2026-10-25 1',0,'the confirmations for 2026-10-25, version 1,','the participants and the settlement operator','2026-10-24 11:05:00.000000','2026-10-24 10:55:00.000000','document','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(5,'send market results','2026-10-25 1',0,'the market results for 2026-10-25, version 1,','the public','2026-10-24 11:05:00.000000','2026-10-24 10:55:00.000000','document','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(6,'send notifications','2026-10-25 1',0,'the notifications for 2026-10-25, version 1,','the BRPs and the TSO','2026-10-24 12:30:00.000000','2026-10-24 12:20:00.000000','document','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(7,'send Table 1','2026-10-25 1',0,'Table 1 of the BRP transfer after 2026-10-25','the TSO','2026-10-27 21:59:59.000000',NULL,'document','deadline-missed','open',NULL,NULL);
INSERT INTO "obligations" VALUES(8,'answer contestation','C-20261025-001',0,'the answer to contestation C-20261025-001','P02','2026-10-24 11:45:00.000000','2026-10-24 11:35:00.000000','document','deadline-missed','open',NULL,NULL);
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
	may_buy BOOLEAN NOT NULL, 
	CONSTRAINT pk_participants PRIMARY KEY (code, valid_from), 
	CONSTRAINT fk_participants_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "participants" VALUES('P02','2025-01-01',2,'Țesătoria Șantier & Fiii 2 SRL','99XPART2-------K','p02@example.test','B2','payer','RO99000026','Strada Exemplului 2','Cluj-Napoca','RO','RO11AAAA0000000000000002','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00002','B2B','2024-12-10','debit','["day-ahead", "intraday", "capacity"]',1);
INSERT INTO "participants" VALUES('P02','2026-10-26',2,'Țesătoria Șantier & Fiii 2 SRL','99XPART2-------K','p02@example.test','B1','payer','RO99000026','Strada Exemplului 2','Cluj-Napoca','RO','RO11AAAA0000000000000002','AAAAROBU','RO-CJ',NULL,NULL,'UMR-00002','B2B','2024-12-10','debit','["day-ahead", "intraday", "capacity"]',1);
CREATE TABLE payloads (
	message INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_payloads PRIMARY KEY (message), 
	CONSTRAINT fk_payloads_message FOREIGN KEY(message) REFERENCES messages (id)
);
INSERT INTO "payloads" VALUES(1,X'6272702C6E616D652C6569632C656D61696C0A42312C505245204578656D706C7520312C393958425250312D2D2D2D2D2D2D2D562C6231406578616D706C652E746573740A42322C505245204578656D706C7520322C393958425250322D2D2D2D2D2D2D2D4C2C6232406578616D706C652E746573740A42332C505245204578656D706C7520332C393958425250332D2D2D2D2D2D2D2D422C6233406578616D706C652E746573740A');
INSERT INTO "payloads" VALUES(2,X'7061727469636970616E742C76616C69645F66726F6D2C6E616D652C6569632C6272702C656D61696C2C7661745F7374617475732C7461785F69642C616464726573732C636974792C636F756E74792C636F756E7472792C6962616E2C6269632C6D616E646174652C6D616E646174655F646174652C736368656D652C726567756C617269736174696F6E2C6D61726B6574730D0A5030322C323032352D30312D30312CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C39395850415254322D2D2D2D2D2D2D4B2C42322C703032406578616D706C652E746573742C70617965722C524F39393030303032362C537472616461204578656D706C756C756920322C436C756A2D4E61706F63612C524F2D434A2C524F2C524F313141414141303030303030303030303030303030322C41414141524F42552C554D522D30303030322C323032342D31322D31302C4232422C64656269742C6461792D616865616420696E7472616461792063617061636974790D0A5030322C323032362D31302D32362CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C39395850415254322D2D2D2D2D2D2D4B2C42312C703032406578616D706C652E746573742C70617965722C524F39393030303032362C537472616461204578656D706C756C756920322C436C756A2D4E61706F63612C524F2D434A2C524F2C524F313141414141303030303030303030303030303030322C41414141524F42552C554D522D30303030322C323032342D31322D31302C4232422C64656269742C6461792D616865616420696E7472616461792063617061636974790D0A');
INSERT INTO "payloads" VALUES(3,X'7265666572656E63652C747970652C7061727469636970616E742C616D6F756E742C63757272656E63792C646174652C64657461696C730D0A4B4550542D312C64656269742C5030322C3130302E30302C524F4E2C323032362D31302D32372C4469666572656EC89BC4830D0A');
INSERT INTO "payloads" VALUES(4,X'64656C69766572795F6461792C76657273696F6E2C74726164655F69642C7061727469636970616E742C6F666665725F69642C6F666665725F636F64652C736964652C7A6F6E652C696E74657276616C2C7265736F6C7574696F6E2C6F6666657265645F6D772C7472616465645F6D772C70726963650D0A323032362D31302D32352C312C54312C5030322C6D696E652C4F312C73656C6C2C524F2C32352C505436304D2C39392E302C382E302C3530302E30300D0A');
INSERT INTO "payloads" VALUES(5,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C446F63756D656E7420786D6C6E733D2275726E3A69736F3A7374643A69736F3A32303032323A746563683A7873643A7061696E2E3030382E3030312E3038223E3C4373746D7244726374446274496E69746E3E0A20203C4772704864723E0A202020203C4D736749643E44442D4232422D444533314235464546433037373746433C2F4D736749643E0A202020203C4372654474546D3E323032362D31302D32345431303A35303A30305A3C2F4372654474546D3E0A202020203C4E624F665478733E313C2F4E624F665478733E3C4374726C53756D3E3130302E30303C2F4374726C53756D3E0A202020203C496E6974675074793E3C4E6D3E4F50455241544F52554C2050494554454920444520454E455247494520454C454354524943412053492044452047415A45204E41545552414C45204F50434F4D2053413C2F4E6D3E3C2F496E6974675074793E0A20203C2F4772704864723E0A20203C506D74496E663E0A202020203C506D74496E6649643E44442D4232422D444533314235464546433037373746432D313C2F506D74496E6649643E3C506D744D74643E44443C2F506D744D74643E0A202020203C4E624F665478733E313C2F4E624F665478733E3C4374726C53756D3E3130302E30303C2F4374726C53756D3E0A202020203C506D745470496E663E3C5376634C766C3E3C43643E534550413C2F43643E3C2F5376634C766C3E3C4C636C496E7374726D3E3C43643E4232423C2F43643E3C2F4C636C496E7374726D3E3C53657154703E524355523C2F53657154703E3C2F506D745470496E663E0A202020203C52657164436F6C6C746E44743E323032362D31302D32373C2F52657164436F6C6C746E44743E0A202020203C436474723E3C4E6D3E4F50455241544F52554C2050494554454920444520454E455247494520454C454354524943412053492044452047415A45204E41545552414C45204F50434F4D2053413C2F4E6D3E3C2F436474723E3C43647472416363743E3C49643E3C4942414E3E524F3539524E4342303037343032393231373337303033323C2F4942414E3E3C2F49643E3C2F43647472416363743E0A202020203C436474724167743E3C46696E496E73746E49643E3C42494346493E524E4342524F42553C2F42494346493E3C2F46696E496E73746E49643E3C2F436474724167743E0A202020203C4368726742723E534C45563C2F4368726742723E0A202020203C436474725363686D6549643E3C49643E3C5072767449643E3C4F7468723E3C49643E524F36325A5A5A303031333237383335323C2F49643E3C5363686D654E6D3E3C50727472793E534550413C2F50727472793E3C2F5363686D654E6D3E3C2F4F7468723E3C2F5072767449643E3C2F49643E3C2F436474725363686D6549643E0A202020203C447263744462745478496E663E3C506D7449643E3C456E64546F456E6449643E4B4550542D313C2F456E64546F456E6449643E3C2F506D7449643E3C496E737464416D74204363793D22524F4E223E3130302E30303C2F496E737464416D743E3C4472637444627454783E3C4D6E6474526C7464496E663E3C4D6E647449643E554D522D30303030323C2F4D6E647449643E3C44744F6653676E74723E323032342D31322D31303C2F44744F6653676E74723E3C2F4D6E6474526C7464496E663E3C2F4472637444627454783E3C446274724167743E3C46696E496E73746E49643E3C42494346493E41414141524F42553C2F42494346493E3C2F46696E496E73746E49643E3C2F446274724167743E3C446274723E3C4E6D3E54657361746F7269612053616E74696572202B204669696920322053524C3C2F4E6D3E3C2F446274723E3C44627472416363743E3C49643E3C4942414E3E524F313141414141303030303030303030303030303030323C2F4942414E3E3C2F49643E3C2F44627472416363743E3C526D74496E663E3C55737472643E4469666572656E74613C2F55737472643E3C2F526D74496E663E3C2F447263744462745478496E663E0A20203C2F506D74496E663E0A3C2F4373746D7244726374446274496E69746E3E3C2F446F63756D656E743E0A');
INSERT INTO "payloads" VALUES(6,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C5472616465436F6E6669726D6174696F6E7320786D6C6E733D2275726E3A6F70636F6D2D676174657761793A31222064656C69766572794461793D22323032362D31302D3235222076657273696F6E3D223122207265736F6C7574696F6E3D22505436304D22207061727469636970616E743D2250303222206E616D653D22C89A6573C483746F72696120C898616E746965722026616D703B204669696920322053524C22206973737565643D22323032362D31302D32345431303A35303A30305A223E0A20203C436F6E6669726D6174696F6E20636F64653D22543122206F6666657249643D226D696E6522206F66666572436F64653D224F312220736964653D2273656C6C22207A6F6E653D22524F2220696E74657276616C3D22323522206F6666657265643D2239392E3022207472616465643D22382E30222070726963653D223530302E3030222063757272656E63793D22524F4E2220636F6E746573746174696F6E3D226E6F6E65222F3E0A3C2F5472616465436F6E6669726D6174696F6E733E0A');
INSERT INTO "payloads" VALUES(7,X'EFBBBF64656C69766572795F6461792C76657273696F6E2C7265736F6C7574696F6E2C7061727469636970616E742C6E616D652C636F64652C6F666665725F69642C6F666665725F636F64652C736964652C7A6F6E652C696E74657276616C2C6F6666657265642C7472616465642C70726963652C63757272656E63792C636F6E746573746174696F6E0D0A323032362D31302D32352C312C505436304D2C5030322CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C54312C6D696E652C4F312C73656C6C2C524F2C32352C39392E302C382E302C3530302E30302C524F4E2C6E6F6E650D0A');
INSERT INTO "payloads" VALUES(8,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C536574746C656D656E74436F6E6669726D6174696F6E7320786D6C6E733D2275726E3A6F70636F6D2D676174657761793A31222064656C69766572794461793D22323032362D31302D3235222076657273696F6E3D223122207265736F6C7574696F6E3D22505436304D22206973737565643D22323032362D31302D32345431303A35303A30305A223E0A20203C436F6E6669726D6174696F6E20636F64653D22543122207061727469636970616E743D2250303222206E616D653D22C89A6573C483746F72696120C898616E746965722026616D703B204669696920322053524C2220736964653D2273656C6C22207A6F6E653D22524F2220696E74657276616C3D22323522207472616465643D22382E30222F3E0A3C2F536574746C656D656E74436F6E6669726D6174696F6E733E0A');
INSERT INTO "payloads" VALUES(9,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C4D61726B6574526573756C747320786D6C6E733D2275726E3A6F70636F6D2D676174657761793A31222064656C69766572794461793D22323032362D31302D3235222076657273696F6E3D223122207265736F6C7574696F6E3D22505436304D22206973737565643D22323032362D31302D32345431303A35303A30305A223E0A20203C526573756C74207A6F6E653D22524F2220696E74657276616C3D223235222070726963653D223530302E3030222063757272656E63793D22524F4E2220766F6C756D653D22382E302220736F6C643D22382E302220626F756768743D22302E30222F3E0A3C2F4D61726B6574526573756C74733E0A');
INSERT INTO "payloads" VALUES(10,X'64656C69766572795F6461792C76657273696F6E2C7265736F6C7574696F6E2C7A6F6E652C696E74657276616C2C70726963652C63757272656E63792C766F6C756D652C736F6C642C626F756768742C65786368616E67652C646972656374696F6E0D0A323032362D31302D32352C312C505436304D2C524F2C32352C3530302E30302C524F4E2C382E302C382E302C302E302C2C0D0A');
INSERT INTO "payloads" VALUES(11,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C506879736963616C4E6F74696669636174696F6E20786D6C6E733D2275726E3A6F70636F6D2D676174657761793A31222064656C69766572794461793D22323032362D31302D3235222076657273696F6E3D223122207265736F6C7574696F6E3D22505436304D2220636F64653D22504E2D32303236313032352D423222206272703D22423222206E616D653D22505245204578656D706C75203222206973737565643D22323032362D31302D32345431303A35303A30305A223E0A20203C5472616465207061727469636970616E743D2250303222207A6F6E653D22524F2220696E74657276616C3D2232352220736964653D2273656C6C22207175616E746974793D22382E30222F3E0A20203C4E6574207A6F6E653D22524F2220696E74657276616C3D2232352220736964653D2273656C6C22207175616E746974793D22382E30222F3E0A3C2F506879736963616C4E6F74696669636174696F6E3E0A');
INSERT INTO "payloads" VALUES(12,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C5363686564756C654D6573736167652044746456657273696F6E3D2233222044746452656C656173653D2231223E0A20203C4D6573736167654964656E74696669636174696F6E20763D22504E2D32303236313032352D524F222F3E0A20203C4D65737361676556657273696F6E20763D2231222F3E0A20203C4D6573736167655479706520763D22413031222F3E0A20203C50726F636573735479706520763D22413031222F3E0A20203C5363686564756C65436C617373696669636174696F6E5479706520763D22413031222F3E0A20203C53656E6465724964656E74696669636174696F6E20763D223939584F50455241544F522D2D2D2D522220636F64696E67536368656D653D22413031222F3E0A20203C53656E646572526F6C6520763D22413038222F3E0A20203C52656365697665724964656E74696669636174696F6E20763D22313058524F2D54454C2D2D2D2D2D2D322220636F64696E67536368656D653D22413031222F3E0A20203C5265636569766572526F6C6520763D22413034222F3E0A20203C4D6573736167654461746554696D6520763D22323032362D31302D32345431303A35303A30305A222F3E0A20203C5363686564756C6554696D65496E74657276616C20763D22323032362D31302D32345432323A30305A2F323032362D31302D32355432333A30305A222F3E0A20203C446F6D61696E20763D22313059524F2D54454C2D2D2D2D2D2D502220636F64696E67536368656D653D22413031222F3E0A20203C5363686564756C6554696D655365726965733E0A202020203C53656E6465727354696D655365726965734964656E74696669636174696F6E20763D22393958425250322D2D2D2D2D2D2D2D4C2D53454C4C222F3E0A202020203C53656E6465727354696D6553657269657356657273696F6E20763D2231222F3E0A202020203C427573696E6573735479706520763D22413032222F3E0A202020203C50726F6475637420763D2238373136383637303030303136222F3E0A202020203C4F626A6563744167677265676174696F6E20763D22413033222F3E0A202020203C496E4172656120763D22313059524F2D54454C2D2D2D2D2D2D502220636F64696E67536368656D653D22413031222F3E0A202020203C4F75744172656120763D22313059524F2D54454C2D2D2D2D2D2D502220636F64696E67536368656D653D22413031222F3E0A202020203C496E506172747920763D223939584F50455241544F522D2D2D2D522220636F64696E67536368656D653D22413031222F3E0A202020203C4F7574506172747920763D22393958425250322D2D2D2D2D2D2D2D4C2220636F64696E67536368656D653D22413031222F3E0A202020203C4D6561737572656D656E74556E697420763D224D4157222F3E0A202020203C506572696F643E0A2020202020203C54696D65496E74657276616C20763D22323032362D31302D32345432323A30305A2F323032362D31302D32355432333A30305A222F3E0A2020202020203C5265736F6C7574696F6E20763D22505431354D222F3E0A2020202020203C496E74657276616C3E3C506F7320763D2231222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2232222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2233222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2234222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2235222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2236222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2237222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2238222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2239222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223130222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223131222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223132222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223133222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223134222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223135222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223136222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223137222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223138222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223139222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223230222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223231222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223232222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223233222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223234222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223235222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223236222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223237222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223238222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223239222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223330222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223331222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223332222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223333222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223334222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223335222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223336222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223337222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223338222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223339222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223430222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223431222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223432222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223433222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223434222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223435222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223436222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223437222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223438222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223439222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223530222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223531222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223532222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223533222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223534222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223535222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223536222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223537222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223538222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223539222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223630222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223631222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223632222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223633222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223634222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223635222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223636222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223637222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223638222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223639222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223730222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223731222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223732222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223733222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223734222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223735222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223736222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223737222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223738222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223739222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223830222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223831222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223832222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223833222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223834222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223835222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223836222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223837222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223838222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223839222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223930222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223931222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223932222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223933222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223934222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223935222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223936222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223937222F3E3C51747920763D22382E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223938222F3E3C51747920763D22382E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223939222F3E3C51747920763D22382E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D22313030222F3E3C51747920763D22382E303030222F3E3C2F496E74657276616C3E0A202020203C2F506572696F643E0A20203C2F5363686564756C6554696D655365726965733E0A20203C5363686564756C6554696D655365726965733E0A202020203C53656E6465727354696D655365726965734964656E74696669636174696F6E20763D22393958425250322D2D2D2D2D2D2D2D4C2D425559222F3E0A202020203C53656E6465727354696D6553657269657356657273696F6E20763D2231222F3E0A202020203C427573696E6573735479706520763D22413032222F3E0A202020203C50726F6475637420763D2238373136383637303030303136222F3E0A202020203C4F626A6563744167677265676174696F6E20763D22413033222F3E0A202020203C496E4172656120763D22313059524F2D54454C2D2D2D2D2D2D502220636F64696E67536368656D653D22413031222F3E0A202020203C4F75744172656120763D22313059524F2D54454C2D2D2D2D2D2D502220636F64696E67536368656D653D22413031222F3E0A202020203C496E506172747920763D22393958425250322D2D2D2D2D2D2D2D4C2220636F64696E67536368656D653D22413031222F3E0A202020203C4F7574506172747920763D223939584F50455241544F522D2D2D2D522220636F64696E67536368656D653D22413031222F3E0A202020203C4D6561737572656D656E74556E697420763D224D4157222F3E0A202020203C506572696F643E0A2020202020203C54696D65496E74657276616C20763D22323032362D31302D32345432323A30305A2F323032362D31302D32355432333A30305A222F3E0A2020202020203C5265736F6C7574696F6E20763D22505431354D222F3E0A2020202020203C496E74657276616C3E3C506F7320763D2231222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2232222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2233222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2234222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2235222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2236222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2237222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2238222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D2239222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223130222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223131222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223132222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223133222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223134222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223135222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223136222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223137222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223138222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223139222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223230222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223231222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223232222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223233222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223234222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223235222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223236222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223237222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223238222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223239222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223330222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223331222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223332222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223333222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223334222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223335222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223336222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223337222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223338222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223339222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223430222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223431222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223432222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223433222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223434222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223435222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223436222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223437222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223438222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223439222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223530222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223531222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223532222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223533222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223534222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223535222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223536222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223537222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223538222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223539222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223630222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223631222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223632222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223633222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223634222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223635222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223636222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223637222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223638222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223639222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223730222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223731222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223732222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223733222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223734222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223735222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223736222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223737222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223738222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223739222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223830222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223831222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223832222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223833222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223834222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223835222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223836222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223837222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223838222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223839222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223930222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223931222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223932222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223933222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223934222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223935222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223936222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223937222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223938222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D223939222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A2020202020203C496E74657276616C3E3C506F7320763D22313030222F3E3C51747920763D22302E303030222F3E3C2F496E74657276616C3E0A202020203C2F506572696F643E0A20203C2F5363686564756C6554696D655365726965733E0A3C2F5363686564756C654D6573736167653E0A');
INSERT INTO "payloads" VALUES(13,X'416C65727420312C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792031206F66207061696E2E3030385F323032362D31302D32375F44442D4232422D444533314235464546433037373746435F76312E786D6C20746F2062616E6B2069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652031202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420322C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792032206F662074726164652D636F6E6669726D6174696F6E5F323032362D31302D32355F5030325F76312E786D6C20746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652032202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420332C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792033206F662074726164652D636F6E6669726D6174696F6E5F323032362D31302D32355F5030325F76312E63737620746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652033202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420342C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792034206F6620736574746C656D656E742D636F6E6669726D6174696F6E5F323032362D31302D32355F76312E786D6C20746F20736574746C656D656E742069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652034202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420352C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792035206F66206D61726B65742D726573756C74735F323032362D31302D32355F76312E786D6C20746F207075626C69636174696F6E2069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652035202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420362C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792036206F66206D61726B65742D726573756C74735F323032362D31302D32355F76312E63737620746F207075626C69636174696F6E2069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652036202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420372C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792037206F6620706879736963616C2D6E6F74696669636174696F6E5F323032362D31302D32355F42325F76312E786D6C20746F20736574746C656D656E742069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652037202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420382C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792038206F6620706879736963616C2D6E6F74696669636174696F6E5F323032362D31302D32355F42325F76312E786D6C20746F20627270732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652038202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C65727420392C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C69766572792039206F66207363686564756C655F323032362D31302D32355F504E2D32303236313032352D524F5F76312E786D6C20746F2074736F2069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F76652039202D2D726561736F6E20574859602C206F72206063616E63656C602E0A');
INSERT INTO "payloads" VALUES(14,X'7061727469636970616E742C64656C69766572795F6461792C696E74657276616C2C736964652C726561736F6E2C6F626A656374696F6E0D0A5030322C323032362D31302D32352C32352C73656C6C2C43616E74697461746520677265C8996974C4832C22416D2076C3A26E647574203132204D572C206E75203130220D0A');
INSERT INTO "payloads" VALUES(15,X'436F6E7465737461C89B6961202F20436F6E746573746174696F6E20432D32303236313032352D3030313A20C3AE6E726567697374726174C483202F20726567697374657265640A0A506172746561202F2050617274793A20C89A6573C483746F72696120C898616E746965722026204669696920322053524C2028503032290A5A697561206465206C697672617265202F2044656C6976657279206461793A20323032362D31302D32350A446F63756D656E743A20636F6E6669726D6174696F6E2C207665727369756E6561202F2076657273696F6E20310A496E74657276616C756C202F20496E74657276616C3A2032350A546970756C206F666572746569202F20536964653A2073656C6C0AC38E6E726567697374726174C483202F20526567697374657265643A20323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A4D6F746976756C202F20526561736F6E3A2043616E74697461746520677265C8996974C4830A4F62696563C89B6961202F204F626A656374696F6E3A20416D2076C3A26E647574203132204D572C206E752031300A52C4837370756E73756C206E6F73747275202F204F757220616E737765723A202D0A0A4F20636F6E7465737461C89B6965206E752073757370656E64C483206F626C696761C89B69696C652064696E207472616E7A6163C89B69696C6520636F6E746573746174652E20446F63756D656E74756C207072696D69742072C4836DC3A26E652076616C6162696C2070C3A26EC483206C61206F207665727369756E6520636F726563746174C4832E0A4120636F6E746573746174696F6E2073757370656E6473206E6F206F626C69676174696F6E2E2054686520646F63756D656E74207468617420796F752068617665207374616E647320756E74696C206120636F727265637465642076657273696F6E20636F6D65732E0A0A4F50455241544F52554C2050494554454920444520454E455247494520454C454354524943412053492044452047415A45204E41545552414C45204F50434F4D2053410A');
INSERT INTO "payloads" VALUES(16,X'3C3F786D6C2076657273696F6E3D22312E302220656E636F64696E673D225554462D38223F3E0A3C5472616465436F6E6669726D6174696F6E7320786D6C6E733D2275726E3A6F70636F6D2D676174657761793A31222064656C69766572794461793D22323032362D31302D3235222076657273696F6E3D223122207265736F6C7574696F6E3D22505436304D22207061727469636970616E743D2250303222206E616D653D22C89A6573C483746F72696120C898616E746965722026616D703B204669696920322053524C22206973737565643D22323032362D31302D32345431303A35303A30305A223E0A20203C436F6E6669726D6174696F6E20636F64653D22543122206F6666657249643D226D696E6522206F66666572436F64653D224F312220736964653D2273656C6C22207A6F6E653D22524F2220696E74657276616C3D22323522206F6666657265643D2239392E3022207472616465643D22382E30222070726963653D223530302E3030222063757272656E63793D22524F4E2220636F6E746573746174696F6E3D226F70656E222F3E0A3C2F5472616465436F6E6669726D6174696F6E733E0A');
INSERT INTO "payloads" VALUES(17,X'EFBBBF64656C69766572795F6461792C76657273696F6E2C7265736F6C7574696F6E2C7061727469636970616E742C6E616D652C636F64652C6F666665725F69642C6F666665725F636F64652C736964652C7A6F6E652C696E74657276616C2C6F6666657265642C7472616465642C70726963652C63757272656E63792C636F6E746573746174696F6E0D0A323032362D31302D32352C312C505436304D2C5030322CC89A6573C483746F72696120C898616E746965722026204669696920322053524C2C54312C6D696E652C4F312C73656C6C2C524F2C32352C39392E302C382E302C3530302E30302C524F4E2C6F70656E0D0A');
INSERT INTO "payloads" VALUES(18,X'416C6572742031302C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A50303220636F6E74657374732069747320636F6E6669726D6174696F6E20666F7220323032362D31302D32352C2076657273696F6E20312C20696E74657276616C2032352C2073656C6C2C20617320432D32303236313032352D3030313A2043616E74697461746520677265C8996974C4832E20416E7377657220627920323032362D31302D32342031333A34352043455354202831343A343520696E20526F6D616E6961292C2077697468206067617465776179206461792D61686561642061636365707420432D32303236313032352D303031202D2D726561736F6E20574859602C206F72206072656A656374602E0A');
INSERT INTO "payloads" VALUES(19,X'416C6572742031312C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C6976657279203130206F6620616E737765725F323032362D31302D32355F5030325F432D32303236313032352D3030312D726567697374657265642E74787420746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F7665203130202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C6572742031322C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C6976657279203131206F662074726164652D636F6E6669726D6174696F6E5F323032362D31302D32355F5030325F76315F72322E786D6C20746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F7665203131202D2D726561736F6E20574859602C206F72206063616E63656C602E0A0A416C6572742031332C206F70656E656420323032362D31302D32342031323A35302043455354202831333A353020696E20526F6D616E6961290A44656C6976657279203132206F662074726164652D636F6E6669726D6174696F6E5F323032362D31302D32355F5030325F76315F72322E63737620746F207061727469636970616E74732069732068656C6420666F7220617070726F76616C2E2052756E20606761746577617920617070726F7665203132202D2D726561736F6E20574859602C206F72206063616E63656C602E0A');
CREATE TABLE payments (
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
	date DATE NOT NULL, 
	state TEXT NOT NULL, 
	reason TEXT, 
	fingerprint TEXT, 
	origin INTEGER NOT NULL, 
	file INTEGER NOT NULL, 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT fk_payments_file FOREIGN KEY(file) REFERENCES messages (id), 
	CONSTRAINT fk_payments_origin FOREIGN KEY(origin) REFERENCES messages (id), 
	CONSTRAINT uq_payments_key UNIQUE ("key")
);
INSERT INTO "payments" VALUES(1,'KEPT-1','KEPT-1','debit','P02','Țesătoria Șantier & Fiii 2 SRL','RO11AAAA0000000000000002',NULL,10000,'RON','2026-10-27','issued',NULL,'781bac3b642ac00b0620e4782714e6dc1e92a278d667db72faaa338f52dae6ee',3,5);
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
INSERT INTO "schedules" VALUES(1,12,'PN-20261025-RO','99XOPERATOR----R','2026-10-25',1,0,1);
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
INSERT INTO "transfers" VALUES(1,'2026-10-25',1,'open','P02','["B1", "B2"]','brp_name,brp_code,sent_sell,sent_buy,modified_sell,modified_buy
PRE Exemplu 1,99XBRP1--------V,0.0,0.0,8.0,0.0
PRE Exemplu 2,99XBRP2--------L,8.0,0.0,0.0,0.0
',NULL,NULL);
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
CREATE INDEX ix_payments_file ON payments (file);
CREATE INDEX ix_published_prices_day ON published_prices (day);
CREATE INDEX ix_schedules_day ON schedules (day);
CREATE INDEX ix_schedules_identification ON schedules (identification);
CREATE INDEX ix_schedules_unsent ON schedules (unsent);
CREATE INDEX ix_transfers_state ON transfers (state);
COMMIT;
