// nodes7.js PORT WRITES READS: writes a JSON object of addresses and values, then reads a JSON list
// of addresses and prints their values.
const NodeS7 = require('nodes7');
const [port, writes, reads] = process.argv.slice(2).map((text) => JSON.parse(text));
const plc = new NodeS7({ silent: true });

plc.initiateConnection({ host: '127.0.0.1', port, rack: 0, slot: 1, timeout: 30000 }, (error) => {
  if (error) throw error;
  plc.writeItems(Object.keys(writes), Object.values(writes), (failed) => {
    if (failed) throw new Error('A write failed');
    plc.addItems(reads);
    plc.readAllItems((_, values) => {
      console.log(JSON.stringify(reads.map((address) => values[address])));
      process.exit(0);
    });
  });
});
