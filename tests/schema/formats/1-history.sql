-- The rows of a store of format 1 with a history: replaced, corrected, edited and undone loads.
-- Written by the release that had that format, from synthetic files. Do not edit.
INSERT INTO edits VALUES
('13','assets','{"asset_id": "T3"}','edit','{"voltage_kv": 20.0}','{"voltage_kv": 30.0}'),
('14','assets','{"asset_id": "X"}','add',NULL,'{"asset_class": "bus", "derived": false}'),
('15','assets','{"asset_id": "T4"}','delete','{"asset_class": "bus", "voltage_kv": 20.0, "derived": false, "other_columns": "{\"cost\":\"8\"}"}',NULL),
('29','towers','{"line_id": "L", "tower_id": "2"}','edit','{"role": null}','{"role": "suspension"}'),
('34','substations','{"substation_id": "B"}','edit','{"upper_feeders": 5}','{"upper_feeders": 40}'),
('35','substations','{"substation_id": "D"}','delete','{"upper_feeders": 4}',NULL);
INSERT INTO load_dependencies VALUES
('12','11'),
('13','11'),
('17','16'),
('26','25'),
('27','26'),
('29','28'),
('32','31'),
('33','31'),
('33','32'),
('34','32');
INSERT INTO load_parts VALUES
('10','0','assets.csv'),
('11','0','assets.csv'),
('12','0','names.csv'),
('13','0','edit'),
('14','0','edit'),
('15','0','edit'),
('16','0','1.csv'),
('17','0','2.csv'),
('18','0','wind.csv'),
('19','0','air.csv'),
('20','0','wind.csv'),
('21','0','recent.csv'),
('22','0','checked.csv'),
('23','0','local.csv'),
('24','0','local.csv'),
('25','0','curves.csv'),
('26','0','curves.csv'),
('27','0','more.csv'),
('28','0','towers.csv'),
('29','0','edit'),
('30','0','lines.csv'),
('31','0','sites-2021-01-01.csv'),
('32','0','sites-2021-01-02.csv'),
('33','0','sites-2021-01-03.csv'),
('34','0','edit'),
('35','0','edit');
INSERT INTO load_subjects VALUES
('10','assets',''),
('11','assets',''),
('12','assets',''),
('13','assets',''),
('14','assets',''),
('15','assets',''),
('16','outage_records',''),
('17','outage_records',''),
('18','weather','S'),
('19','weather','S'),
('20','weather','S'),
('21','weather','P'),
('22','weather','P'),
('23','weather','Z'),
('24','weather','Z'),
('25','fragility','mine'),
('26','fragility','mine'),
('27','fragility','mine'),
('28','towers','L'),
('29','towers','L'),
('30','lines','L'),
('31','substations','A'),
('31','substations','B'),
('32','substations','B'),
('32','substations','D'),
('33','substations','E'),
('34','substations','B'),
('35','substations','D');
INSERT INTO loads VALUES
('10','assets','file','assets.csv','/example/register/assets.csv','c2c77654d9f795843ba34f38b2b8c2578dee4212b62b114fe719e19d2e2fb258','{}','2026-12-25 14:25:19.505731','example','replaced','11',NULL,NULL,'4','4','0','0','Encoding: utf-8.
Separator: comma.
Kept in other_columns: cost.'),
('11','assets','file','assets.csv','/example/register/assets.csv','b99c693c8d6da8378e61f200941092305e753b84519a50d663e243a507b65e4e','{}','2026-12-25 14:25:20.680816','example','loaded',NULL,NULL,NULL,'4','4','0','0','Encoding: utf-8.
Separator: comma.
Replaces load 10.
Kept in other_columns: cost.'),
('12','assets','file','names.csv','/example/names.csv','2155d84b88d1c061e732fabd492a373a43a3ce519a843bd4083eb0f56960cdcd','{}','2026-12-25 14:25:21.735215','example','loaded',NULL,NULL,NULL,'2','2','0','0','Encoding: utf-8.
Separator: comma.'),
('13','assets','edit','edit T3','edit','e9355b2c9d0176398604198454f9885fd0cecec8d7192e56078fd2354e1257a7','{}','2026-12-25 14:25:22.135576','example','loaded',NULL,NULL,NULL,'1','1','0','0',''),
('14','assets','edit','add X','edit','91cf90e66a1ad9a34e762857e0e23684f56be12864eab9086fe1d10003023d35','{}','2026-12-25 14:25:22.793421','example','loaded',NULL,NULL,NULL,'1','1','0','0',''),
('15','assets','edit','delete T4','edit','d9787ae4e190976e28a53445db10a333a75de82cf5c3a92669d755adc29b9e54','{}','2026-12-25 14:25:23.253068','example','loaded',NULL,NULL,NULL,'1','1','0','0',''),
('16','outages','file','1.csv','/example/log/1.csv','514872987a78d81ca4b32af2a1b45a46df91c09904970bc4cf1c940e90a1ca76','{}','2026-12-25 14:25:23.725109','example','loaded',NULL,NULL,NULL,'3','2','0','1','Encoding: utf-8.
Separator: comma.'),
('17','outages','file','2.csv','/example/log/2.csv','07dcd3900364326a09a1dcf58d95155a0140ad71b3f037fa042a5322eceb1992','{}','2026-12-25 14:25:24.819862','example','loaded',NULL,NULL,NULL,'3','2','1','0','Encoding: utf-8.
Separator: comma.'),
('18','weather','file','wind.csv','/example/wind.csv','9a38e3296193b06d1f5de89933e7cb0297928890ac3f3d2076a9dc5c400803c0','{}','2026-12-25 14:25:26.432917','example','loaded',NULL,NULL,NULL,'2','2','0','0','Encoding: utf-8.
Separator: comma.'),
('19','weather','file','air.csv','/example/air.csv','7b5919994678aa1086c01f08f6b0ab1dbc8b3464a707ed085f61aa9ae91c9a11','{}','2026-12-25 14:25:26.617171','example','loaded',NULL,NULL,NULL,'2','2','0','0','Encoding: utf-8.
Separator: comma.'),
('20','weather','file','wind.csv','/example/wind.csv','07975f57350548a6599f60fa408f96108c657c1501e2090c846b6305fa75874c','{}','2026-12-25 14:25:26.94882','example','loaded',NULL,NULL,NULL,'2','2','0','0','Encoding: utf-8.
Separator: comma.'),
('21','weather','file','recent.csv','/example/recent.csv','c1c4c62228b6ae7c8c9bd1674b10a9f9c3aeef4198342fae59dac1337d7e0548','{}','2026-12-25 14:25:27.367834','example','loaded',NULL,NULL,NULL,'2','2','0','0','Encoding: utf-8.
Separator: comma.'),
('22','weather','file','checked.csv','/example/checked.csv','6324d40504034f76cc1f5dae5703c62dade86f17cea3c1cf6613dc4748b98f23','{}','2026-12-25 14:25:27.823452','example','loaded',NULL,NULL,NULL,'2','2','0','0','Encoding: utf-8.
Separator: comma.'),
('23','weather','file','local.csv','/example/local.csv','488bc10ee7a320111bf122f6d71c8f67662ac89e282674db54988f25c7f8ce8e','{}','2026-12-25 14:25:28.135449','example','replaced','24',NULL,NULL,'1','1','0','0','Encoding: utf-8.
Separator: comma.
Column "time": times have no offset (row 2: "2020-01-01 12:00"), and are taken as UTC. If they are local, pass --timezone.'),
('24','weather','file','local.csv','/example/local.csv','488bc10ee7a320111bf122f6d71c8f67662ac89e282674db54988f25c7f8ce8e','{"timezone": "Europe/Athens"}','2026-12-25 14:25:28.245442','example','loaded',NULL,NULL,NULL,'1','1','0','0','Encoding: utf-8.
Separator: comma.
time: times without an offset are in Europe/Athens.
Replaces load 23.'),
('25','fragility','file','curves.csv','/example/curves.csv','2aa029b66a2b32988d428a3bab270d3e8bf6572fd6a16afda253a7fa95f659a8','{}','2026-12-25 14:25:28.403774','example','loaded',NULL,NULL,NULL,'3','3','0','0','Encoding: utf-8.
Separator: comma.'),
('26','fragility','file','curves.csv','/example/curves.csv','ee16494750d3ff7a7d73587bcbb3a3f50b5be2cd756e0062cd2e9a8d36fe6ae9','{}','2026-12-25 14:25:28.524273','example','loaded',NULL,NULL,NULL,'2','1','1','0','Encoding: utf-8.
Separator: comma.
A file replaces all fragility of the same condition and role, so 1 stored rows were removed.'),
('27','fragility','file','more.csv','/example/more.csv','37ba044a3552a15f14683d03a0a7e146eb40c1773a8dc791e1cbc2e46e35cb2d','{}','2026-12-25 14:25:28.666523','example','loaded',NULL,NULL,NULL,'2','1','1','0','Encoding: utf-8.
Separator: comma.'),
('28','towers','file','towers.csv','/example/towers.csv','be99811b4fd5e99cf8cb1699534caaf98405546ce53902a33ff5b73d70bec933','{}','2026-12-25 14:25:28.989416','example','loaded',NULL,NULL,NULL,'3','3','0','0','Encoding: utf-8.
Separator: comma.'),
('29','towers','edit','edit L 2','edit','a96028429f3e68f28491693c4b8836043d63b275a6aaee0bebad0c5e34eab8cb','{}','2026-12-25 14:25:29.364726','example','loaded',NULL,NULL,NULL,'1','1','0','0',''),
('30','lines','file','lines.csv','/example/lines.csv','1f8eddbc3cae0311447c63c3f4a25ece3e3506eea50bd2363dc4e75e81d625ea','{}','2026-12-25 14:25:29.96583','example','undone',NULL,'2026-12-25 14:25:30.311304','example','1','1','0','0','Encoding: utf-8.
Separator: comma.'),
('31','substations','file','sites-2021-01-01.csv','/example/sites/sites-2021-01-01.csv','f14941b174307912f51ec3018733b0e957722e17e27ae2a1633d04d57de2131c','{}','2026-12-25 14:25:30.870647','example','loaded',NULL,NULL,NULL,'2','2','0','0','Encoding: utf-8.
Separator: comma.'),
('32','substations','file','sites-2021-01-02.csv','/example/sites/sites-2021-01-02.csv','8b939a1b55e9077213444e83dba65c04b4824e65bd638be4956da89c6748b657','{}','2026-12-25 14:25:34.347673','example','loaded',NULL,NULL,NULL,'3','2','1','0','Encoding: utf-8.
Separator: comma.'),
('33','substations','file','sites-2021-01-03.csv','/example/sites/sites-2021-01-03.csv','74e050770bc5bf0060fd14c6e0cdc61d08c559ae037f3d708213db751c62dca7','{}','2026-12-25 14:25:37.639981','example','loaded',NULL,NULL,NULL,'4','1','3','0','Encoding: utf-8.
Separator: comma.'),
('34','substations','edit','edit B','edit','0a37de4215e012e965ffa874eeaff14e2753b232e523fbfc0d677d7795c2f505','{}','2026-12-25 14:25:40.803343','example','loaded',NULL,NULL,NULL,'1','1','0','0',''),
('35','substations','edit','delete D','edit','048548ef150e2ea998a61f7ba4dcdd0ef19a69c816f9ecee5c9e65fd8e215483','{}','2026-12-25 14:25:41.223113','example','loaded',NULL,NULL,NULL,'1','1','0','0','');
INSERT INTO raw_assets VALUES
('10','0','2','false','T1','bus',NULL,NULL,NULL,'150.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"5"}'),
('10','0','3','false','T2','bus',NULL,NULL,NULL,'150.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"6"}'),
('10','0','4','false','T3','bus',NULL,NULL,NULL,'20.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"7"}'),
('10','0','5','false','T9','bus',NULL,NULL,NULL,'20.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,NULL),
('11','0','2','false','T1','bus',NULL,NULL,NULL,'150.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"5"}'),
('11','0','3','false','T2','bus',NULL,NULL,NULL,'400.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"6"}'),
('11','0','4','false','T3','bus',NULL,NULL,NULL,'20.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"7"}'),
('11','0','5','false','T4','bus',NULL,NULL,NULL,'20.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"8"}'),
('12','0','2','false','T1','bus',NULL,'Main',NULL,'150.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"5"}'),
('12','0','3','false','T2','bus',NULL,'Spare',NULL,'400.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"6"}'),
('13','0','1','false','T3','bus',NULL,NULL,NULL,'30.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"7"}'),
('14','0','1','false','X','bus',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,NULL),
('15','0',NULL,'true','T4','bus',NULL,NULL,NULL,'20.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false',NULL,'{"cost":"8"}');
INSERT INTO raw_fragility VALUES
('25','0','2','false','mine','anchor','0.0','0.0','50.0','0.1','false',NULL),
('25','0','3','false','mine','anchor','0.0','45.0','45.0','0.1','false',NULL),
('25','0','4','false','mine','anchor','0.0','90.0','40.0','0.1','false',NULL),
('26','0','3','false','mine','anchor','0.0','90.0','42.0','0.1','false',NULL),
('26','0',NULL,'true','mine','anchor','0.0','45.0','45.0','0.1','false',NULL),
('27','0','2','false','mine','anchor','0.0','0.0','51.0','0.1','false',NULL);
INSERT INTO raw_lines VALUES
('30','0','2','false','L',NULL,'150.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO raw_outage_records VALUES
('16','0','3','false','7eb9ac378f17a8dd','T2','2021-01-09 00:00:00','2021-01-09 03:00:00','forced','2','weather',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('16','0','2','false','61776e0a0a370ee7','T1','2021-01-05 00:00:00',NULL,'forced','1','weather',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('17','0','2','false','61776e0a0a370ee7','T1','2021-01-05 00:00:00','2021-01-05 06:00:00','forced','1','weather',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('17','0','4','false','e0f6b9e9226b81b8','T1','2021-02-09 00:00:00','2021-02-09 01:00:00','forced','4','weather',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO raw_substations VALUES
('31','0','2','false','A',NULL,NULL,NULL,NULL,NULL,'1',NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('31','0','3','false','B',NULL,NULL,NULL,NULL,NULL,'2',NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('32','0','3','false','B',NULL,NULL,NULL,NULL,NULL,'5',NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('32','0','4','false','D',NULL,NULL,NULL,NULL,NULL,'4',NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('33','0','5','false','E',NULL,NULL,NULL,NULL,NULL,'5',NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('34','0','1','false','B',NULL,NULL,NULL,NULL,NULL,'40',NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('35','0',NULL,'true','D',NULL,NULL,NULL,NULL,NULL,'4',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO raw_towers VALUES
('28','0','2','false','L','1',NULL,'1.0','anchor',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('28','0','3','false','L','2',NULL,'2.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('28','0','4','false','L','3',NULL,'3.0','anchor',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL),
('29','0','1','false','L','2',NULL,'2.0','suspension',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO raw_weather VALUES
('18','0','2','false','S','2020-01-01 00:00:00','50.0','200.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'true'),
('18','0','3','false','S','2020-01-01 01:00:00','4.0','10.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'true'),
('19','0','3','false','S','2020-01-01 02:00:00',NULL,NULL,NULL,'-1.0',NULL,NULL,NULL,NULL,NULL,NULL,'false'),
('19','0','2','false','S','2020-01-01 00:00:00',NULL,NULL,NULL,'-2.0',NULL,NULL,NULL,NULL,NULL,NULL,'true'),
('20','0','2','false','S','2020-01-01 00:00:00','nan','200.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'true'),
('20','0','3','false','S','2020-01-01 01:00:00','6.0','10.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'true'),
('21','0','2','false','P','2020-01-01 00:00:00','6.0','210.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'true','true'),
('21','0','3','false','P','2020-01-01 01:00:00','55.0','90.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'true','true'),
('22','0','2','false','P','2020-01-01 00:00:00','5.0','200.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false','true'),
('22','0','3','false','P','2020-01-01 01:00:00','nan','nan',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false','true'),
('23','0','2','false','Z','2020-01-01 12:00:00','5.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false'),
('24','0','2','false','Z','2020-01-01 10:00:00','5.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'false');
INSERT INTO refresh_steps VALUES
('1','1','source','Source log (outages)','failed','There is no /example/log. Mend the path, or remove the source.',NULL,NULL),
('1','2','file','register/assets.csv','loaded','Loaded 4 of 4 rows; 0 merged, 0 rejected.','10',NULL),
('2','1','source','Source log (outages)','failed','There is no /example/log. Mend the path, or remove the source.',NULL,NULL),
('2','2','file','register/assets.csv','loaded','Loaded 4 of 4 rows; 0 merged, 0 rejected.','11',NULL),
('3','1','file','log/1.csv','loaded','Loaded 2 of 3 rows; 0 merged, 1 rejected.','16',NULL),
('3','2','file','log/2.csv','loaded','Loaded 2 of 3 rows; 1 merged, 0 rejected.','17',NULL),
('3','3','result','rates','computed','3 failures from 2021-01-05 to 2021-02-10. The rate is 7.6 a unit-year (95% interval 1.57 to 22.2).',NULL,NULL),
('4','1','file','sites/sites-2021-01-01.csv','loaded','Loaded 2 of 2 rows; 0 merged, 0 rejected.','31',NULL),
('4','2','result','rates','computed','3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).',NULL,NULL),
('5','1','file','sites/sites-2021-01-02.csv','loaded','Loaded 2 of 3 rows; 1 merged, 0 rejected.','32',NULL),
('5','2','result','rates','computed','3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).',NULL,NULL),
('6','1','file','sites/sites-2021-01-03.csv','loaded','Loaded 1 of 4 rows; 3 merged, 0 rejected.','33',NULL),
('6','2','result','rates','computed','3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).',NULL,NULL);
INSERT INTO refreshes VALUES
('1','2026-12-25 14:25:19.253893','2026-12-25 14:25:20.362193','failed','Files loaded: 1. Failures: 1.','dd1fb0d9e796c6517612dc54c27cbe9b'),
('2','2026-12-25 14:25:20.508657','2026-12-25 14:25:21.606382','failed','Files loaded: 1. Failures: 1.','704564e671c11f9a8302aa3e0e918175'),
('3','2026-12-25 14:25:23.578259','2026-12-25 14:25:26.24015','succeeded','Files loaded: 2. Results computed: 1.','16270059208a04235af8df6c0a67a3f0'),
('4','2026-12-25 14:25:30.658534','2026-12-25 14:25:33.977819','succeeded','Files loaded: 1. Results computed: 1.','3ca85c9852983d566ace1fab42edcc36'),
('5','2026-12-25 14:25:34.129618','2026-12-25 14:25:37.262377','succeeded','Files loaded: 1. Results computed: 1.','a3eac0d93335d65b714841de24f3fc6b'),
('6','2026-12-25 14:25:37.435197','2026-12-25 14:25:40.62017','succeeded','Files loaded: 1. Results computed: 1.','43433ded979e9e17e9ce25483aa2c36f');
INSERT INTO rejected_rows VALUES
('16','1.csv','4','asset_id','nobody','unknown asset: import it, or pass --derive-assets','asset_id=nobody; start_time=2021-01-09 00:00:00; kind=forced; outage_id=3');
INSERT INTO result_inputs VALUES
('1','asset_classes','','929d7f621baddbb29a9a3a940a972347'),
('1','assets','','e2b30bfbd7d1115323561af90fa422eb'),
('1','lines','',NULL),
('1','outage_records','','5bfa6f0ea897f6c19244b1ddcc6d3cb4'),
('1','substations','',NULL),
('1','towers','',NULL),
('2','asset_classes','','929d7f621baddbb29a9a3a940a972347'),
('2','assets','','e2b30bfbd7d1115323561af90fa422eb'),
('2','lines','',NULL),
('2','outage_records','','5bfa6f0ea897f6c19244b1ddcc6d3cb4'),
('2','substations','','53c129eb16e52a304fe402d1f1b82ab4'),
('2','towers','','0ed38b43b6eaaceb1cbbe7123830eaea'),
('3','asset_classes','','929d7f621baddbb29a9a3a940a972347'),
('3','assets','','e2b30bfbd7d1115323561af90fa422eb'),
('3','lines','',NULL),
('3','outage_records','','5bfa6f0ea897f6c19244b1ddcc6d3cb4'),
('3','substations','','7157ed5786de976cf71457412e349697'),
('3','towers','','0ed38b43b6eaaceb1cbbe7123830eaea'),
('4','asset_classes','','929d7f621baddbb29a9a3a940a972347'),
('4','assets','','e2b30bfbd7d1115323561af90fa422eb'),
('4','lines','',NULL),
('4','outage_records','','5bfa6f0ea897f6c19244b1ddcc6d3cb4'),
('4','substations','','f21c8eac0a3b870a6901076071b9b15b'),
('4','towers','','0ed38b43b6eaaceb1cbbe7123830eaea'),
('5','asset_classes','','929d7f621baddbb29a9a3a940a972347'),
('5','assets','','e2b30bfbd7d1115323561af90fa422eb'),
('5','lines','',NULL),
('5','outage_records','','5bfa6f0ea897f6c19244b1ddcc6d3cb4'),
('5','substations','','10f89f9d83f67d8e71192db908b429b6'),
('5','towers','','0ed38b43b6eaaceb1cbbe7123830eaea');
INSERT INTO source_files VALUES
('assets','register/assets.csv','{"replace": true}','87','1798208720454099967','1798208720454099967','b99c693c8d6da8378e61f200941092305e753b84519a50d663e243a507b65e4e','2026-12-25 14:25:20.87442',NULL,NULL,NULL),
('outages','log/2.csv','{}','208','1798208723538609313','1798208723538609313','07dcd3900364326a09a1dcf58d95155a0140ad71b3f037fa042a5322eceb1992','2026-12-25 14:25:25.543308',NULL,NULL,NULL),
('substations','sites/sites-2021-01-01.csv','{"replace": true}','36','1798208730583511818','1798208730583511818','f14941b174307912f51ec3018733b0e957722e17e27ae2a1633d04d57de2131c','2026-12-25 14:25:30.918236',NULL,NULL,NULL),
('substations','sites/sites-2021-01-02.csv','{"replace": true}','40','1798208734072380422','1798208734072380422','8b939a1b55e9077213444e83dba65c04b4824e65bd638be4956da89c6748b657','2026-12-25 14:25:34.405374',NULL,NULL,NULL),
('substations','sites/sites-2021-01-03.csv','{"replace": true}','44','1798208737356301131','1798208737356301131','74e050770bc5bf0060fd14c6e0cdc61d08c559ae037f3d708213db751c62dca7','2026-12-25 14:25:37.668672',NULL,NULL,NULL),
('outages','log/1.csv','{}','171','1798208723538448945','1798208723538448945','514872987a78d81ca4b32af2a1b45a46df91c09904970bc4cf1c940e90a1ca76','2026-12-25 14:25:38.92707',NULL,'register','445a95031c3689e100fd104af97729f9');
INSERT INTO store_format VALUES
('1');
INSERT INTO stored_results VALUES
('1','rates','all assets','{}',NULL,'0.1.0','d4dd06898b6a0406bdd0cdcb86a4191b','2026-12-25 14:25:25.868756',NULL,'3 failures from 2021-01-05 to 2021-02-10. The rate is 7.6 a unit-year (95% interval 1.57 to 22.2).','{"verdict":"3 failures from 2021-01-05 to 2021-02-10. The rate is 7.6 a unit-year (95% interval 1.57 to 22.2).","warnings":["The window, 2021-01-05 to 2021-02-10, was guessed from the first and last outages. If the log covers more, rates are too high: pass --from and --to.","4 of 4 assets have no commissioning date, and are taken as in service since the window began.","Rows of 1.csv that were rejected, and that this study may lack: 1. `gridward rejected` lists them."],"assumptions":["A failure is a forced outage that began in the window and lasted at least 60 s. Records of one asset that overlap count once.","Exposure is the calendar time in service of all selected assets, failed or not, in years of 8,760 hours. Open outages count up to 2021-02-10.","Rates have chi-square bounds (2n+2); repair times chi-square bounds, widened for long tails."],"selection":"all assets","grouped_by":"asset_class","window_start":"2021-01-05T00:00:00","window_end":"2021-02-10T00:00:00","as_of":"2021-02-10T00:00:00","confidence":0.95,"groups":[{"group_name":"bus","assets":4,"exposure_years":0.394520547944,"failures":3,"momentary":0,"still_open":0,"rate_per_year":7.604166666689902,"rate_low":1.5681619781776703,"rate_high":22.222601878234208,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":9.350284727470143,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":3.3333333333333335,"mean_repair_low_hours":1.384142880622321,"mean_repair_high_hours":16.16365055079015,"median_repair_hours":3.0,"percentile_90_repair_hours":6.0,"unavailability":0.00289351851852736,"unavailability_low":0.0004971889252185957,"unavailability_high":0.021603483815818517,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"bus"}]}'),
('2','rates','all assets','{}',NULL,'0.1.0','83d2ff4857b22404c9546665b54c8de4','2026-12-25 14:25:33.531666',NULL,'3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).','{"verdict":"3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).","warnings":["The window, 2021-01-05 to 2021-02-10, was guessed from the first and last outages. If the log covers more, rates are too high: pass --from and --to.","8 of 8 assets have no commissioning date, and are taken as in service since the window began.","line, tower: Where no failure was seen the rate is not known to be zero: use its upper bound.","line, tower: With no outage there is no repair time.","line, tower: Until a sustained outage has ended to show how long one lasts, unavailability has no upper bound.","Rows of 1.csv that were rejected, and that this study may lack: 1. `gridward rejected` lists them."],"assumptions":["A failure is a forced outage that began in the window and lasted at least 60 s. Records of one asset that overlap count once.","Exposure is the calendar time in service of all selected assets, failed or not, in years of 8,760 hours. Open outages count up to 2021-02-10.","Rates have chi-square bounds (2n+2); repair times chi-square bounds, widened for long tails."],"selection":"all assets","grouped_by":"asset_class","window_start":"2021-01-05T00:00:00","window_end":"2021-02-10T00:00:00","as_of":"2021-02-10T00:00:00","confidence":0.95,"groups":[{"group_name":"bus","assets":4,"exposure_years":0.394520547944,"failures":3,"momentary":0,"still_open":0,"rate_per_year":7.604166666689902,"rate_low":1.5681619781776703,"rate_high":22.222601878234208,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":9.350284727470143,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":3.3333333333333335,"mean_repair_low_hours":1.384142880622321,"mean_repair_high_hours":16.16365055079015,"median_repair_hours":3.0,"percentile_90_repair_hours":6.0,"unavailability":0.00289351851852736,"unavailability_low":0.0004971889252185957,"unavailability_high":0.021603483815818517,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"bus"},{"group_name":"line","assets":1,"exposure_years":0.098630136986,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":37.40113890988057,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":37.40113890988057,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"line"},{"group_name":"tower","assets":3,"exposure_years":0.295890410958,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":12.467046303293523,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":12.467046303293523,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"tower"}]}'),
('3','rates','all assets','{}',NULL,'0.1.0','5b90b456b208b09aeb9dc3689ff607e1','2026-12-25 14:25:36.680892',NULL,'3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).','{"verdict":"3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).","warnings":["The window, 2021-01-05 to 2021-02-10, was guessed from the first and last outages. If the log covers more, rates are too high: pass --from and --to.","8 of 8 assets have no commissioning date, and are taken as in service since the window began.","line, tower: Where no failure was seen the rate is not known to be zero: use its upper bound.","line, tower: With no outage there is no repair time.","line, tower: Until a sustained outage has ended to show how long one lasts, unavailability has no upper bound.","Rows of 1.csv that were rejected, and that this study may lack: 1. `gridward rejected` lists them."],"assumptions":["A failure is a forced outage that began in the window and lasted at least 60 s. Records of one asset that overlap count once.","Exposure is the calendar time in service of all selected assets, failed or not, in years of 8,760 hours. Open outages count up to 2021-02-10.","Rates have chi-square bounds (2n+2); repair times chi-square bounds, widened for long tails."],"selection":"all assets","grouped_by":"asset_class","window_start":"2021-01-05T00:00:00","window_end":"2021-02-10T00:00:00","as_of":"2021-02-10T00:00:00","confidence":0.95,"groups":[{"group_name":"bus","assets":4,"exposure_years":0.394520547944,"failures":3,"momentary":0,"still_open":0,"rate_per_year":7.604166666689902,"rate_low":1.5681619781776703,"rate_high":22.222601878234208,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":9.350284727470143,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":3.3333333333333335,"mean_repair_low_hours":1.384142880622321,"mean_repair_high_hours":16.16365055079015,"median_repair_hours":3.0,"percentile_90_repair_hours":6.0,"unavailability":0.00289351851852736,"unavailability_low":0.0004971889252185957,"unavailability_high":0.021603483815818517,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"bus"},{"group_name":"line","assets":1,"exposure_years":0.098630136986,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":37.40113890988057,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":37.40113890988057,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"line"},{"group_name":"tower","assets":3,"exposure_years":0.295890410958,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":12.467046303293523,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":12.467046303293523,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"tower"}]}'),
('4','rates','all assets','{}',NULL,'0.1.0','29f9a18cba7b6e9baaac76b1a3b4bd4a','2026-12-25 14:25:39.735862',NULL,'3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).','{"verdict":"3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).","warnings":["The window, 2021-01-05 to 2021-02-10, was guessed from the first and last outages. If the log covers more, rates are too high: pass --from and --to.","8 of 8 assets have no commissioning date, and are taken as in service since the window began.","line, tower: Where no failure was seen the rate is not known to be zero: use its upper bound.","line, tower: With no outage there is no repair time.","line, tower: Until a sustained outage has ended to show how long one lasts, unavailability has no upper bound.","Rows of 1.csv that were rejected, and that this study may lack: 1. `gridward rejected` lists them."],"assumptions":["A failure is a forced outage that began in the window and lasted at least 60 s. Records of one asset that overlap count once.","Exposure is the calendar time in service of all selected assets, failed or not, in years of 8,760 hours. Open outages count up to 2021-02-10.","Rates have chi-square bounds (2n+2); repair times chi-square bounds, widened for long tails."],"selection":"all assets","grouped_by":"asset_class","window_start":"2021-01-05T00:00:00","window_end":"2021-02-10T00:00:00","as_of":"2021-02-10T00:00:00","confidence":0.95,"groups":[{"group_name":"bus","assets":4,"exposure_years":0.394520547944,"failures":3,"momentary":0,"still_open":0,"rate_per_year":7.604166666689902,"rate_low":1.5681619781776703,"rate_high":22.222601878234208,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":9.350284727470143,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":3.3333333333333335,"mean_repair_low_hours":1.384142880622321,"mean_repair_high_hours":16.16365055079015,"median_repair_hours":3.0,"percentile_90_repair_hours":6.0,"unavailability":0.00289351851852736,"unavailability_low":0.0004971889252185957,"unavailability_high":0.021603483815818517,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"bus"},{"group_name":"line","assets":1,"exposure_years":0.098630136986,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":37.40113890988057,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":37.40113890988057,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"line"},{"group_name":"tower","assets":3,"exposure_years":0.295890410958,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":12.467046303293523,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":12.467046303293523,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"tower"}]}'),
('5','rates','all assets','{}',NULL,'0.1.0','cac99476e38f74e1b157f126d90232c5','2026-12-25 14:25:41.689953',NULL,'3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).','{"verdict":"3 failures from 2021-01-05 to 2021-02-10. The highest rate is that of bus: 7.6 a unit-year (95% interval 1.57 to 22.2).","warnings":["The window, 2021-01-05 to 2021-02-10, was guessed from the first and last outages. If the log covers more, rates are too high: pass --from and --to.","8 of 8 assets have no commissioning date, and are taken as in service since the window began.","line, tower: Where no failure was seen the rate is not known to be zero: use its upper bound.","line, tower: With no outage there is no repair time.","line, tower: Until a sustained outage has ended to show how long one lasts, unavailability has no upper bound.","Rows of 1.csv that were rejected, and that this study may lack: 1. `gridward rejected` lists them."],"assumptions":["A failure is a forced outage that began in the window and lasted at least 60 s. Records of one asset that overlap count once.","Exposure is the calendar time in service of all selected assets, failed or not, in years of 8,760 hours. Open outages count up to 2021-02-10.","Rates have chi-square bounds (2n+2); repair times chi-square bounds, widened for long tails."],"selection":"all assets","grouped_by":"asset_class","window_start":"2021-01-05T00:00:00","window_end":"2021-02-10T00:00:00","as_of":"2021-02-10T00:00:00","confidence":0.95,"groups":[{"group_name":"bus","assets":4,"exposure_years":0.394520547944,"failures":3,"momentary":0,"still_open":0,"rate_per_year":7.604166666689902,"rate_low":1.5681619781776703,"rate_high":22.222601878234208,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":9.350284727470143,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":3.3333333333333335,"mean_repair_low_hours":1.384142880622321,"mean_repair_high_hours":16.16365055079015,"median_repair_hours":3.0,"percentile_90_repair_hours":6.0,"unavailability":0.00289351851852736,"unavailability_low":0.0004971889252185957,"unavailability_high":0.021603483815818517,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"bus"},{"group_name":"line","assets":1,"exposure_years":0.098630136986,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":37.40113890988057,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":37.40113890988057,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"line"},{"group_name":"tower","assets":3,"exposure_years":0.295890410958,"failures":0,"momentary":0,"still_open":0,"rate_per_year":0.0,"rate_low":0.0,"rate_high":12.467046303293523,"momentary_per_year":0.0,"momentary_per_year_low":0.0,"momentary_per_year_high":12.467046303293523,"exposure_km_years":null,"rate_per_100_km_years":null,"rate_per_100_km_years_low":null,"rate_per_100_km_years_high":null,"mean_repair_hours":null,"mean_repair_low_hours":null,"mean_repair_high_hours":null,"median_repair_hours":null,"percentile_90_repair_hours":null,"unavailability":0.0,"unavailability_low":0.0,"unavailability_high":null,"planned":0,"planned_per_year":0.0,"mean_planned_hours":null,"asset_class":"tower"}]}');
INSERT INTO tower_findings VALUES
('L','1',NULL,'1','false',NULL,'anchor',NULL,NULL,NULL,NULL,'2672356231510515242'),
('L','2',NULL,'1','false',NULL,'suspension',NULL,NULL,NULL,NULL,'2672356231510515242'),
('L','3',NULL,'1','false',NULL,'anchor',NULL,NULL,NULL,NULL,'2672356231510515242');
