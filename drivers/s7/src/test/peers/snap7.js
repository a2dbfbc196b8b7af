// Snap7 as a server, or as a client that runs commands and prints a line for each:
//   snap7.js serve PORT
//   snap7.js PORT read:AREA:DB:START:COUNT write:AREA:DB:START:HEX bit:DB:BIT order state blocks
const snap7 = require('node-snap7');
const [first, ...rest] = process.argv.slice(2);

if (first === 'serve') {
  const server = new snap7.S7Server();
  server.SetParam(server.LocalPort, Number(rest[0]));
  for (const block of [1, 2, 3]) server.RegisterArea(server.srvAreaDB, block, Buffer.alloc(8000));
  for (const area of ['PE', 'PA', 'MK', 'TM', 'CT']) {
    server.RegisterArea(server['srvArea' + area], Buffer.alloc(256));
  }
  if (!server.StartTo('127.0.0.1')) throw new Error('Cannot listen');
  console.log('listening');
  // Holds on to the server, which the garbage collector would stop.
  setInterval(() => server.ServerStatus(), 60000);
} else {
  const client = new snap7.S7Client();
  client.SetParam(client.RemotePort, Number(first));
  client.SetParam(client.PingTimeout, 30000);
  client.SetParam(client.RecvTimeout, 30000);
  if (!client.ConnectTo('127.0.0.1', 0, 2)) throw new Error(client.ErrorText(client.LastError()));
  const cell = { TM: client.S7WLTimer, CT: client.S7WLCounter };
  const commands = {
    read: (area, db, start, count) => {
      const size = cell[area] ?? client.S7WLByte;
      const bytes = client.ReadArea(client['S7Area' + area], +db, +start, +count, size);
      return bytes && bytes.toString('hex');
    },
    write: (area, db, start, hex) => {
      const bytes = Buffer.from(hex, 'hex');
      return client.WriteArea(client['S7Area' + area], +db, +start, bytes.length, client.S7WLByte, bytes);
    },
    bit: (db, bit) => client.WriteArea(client.S7AreaDB, +db, +bit, 1, client.S7WLBit, Buffer.from([1])),
    order: () => client.GetOrderCode().Code,
    state: () => client.PlcStatus(),
    blocks: () => client.ListBlocks().DBCount,
  };
  for (const command of rest) {
    const [name, ...args] = command.split(':');
    console.log(String(commands[name](...args) || client.ErrorText(client.LastError())));
  }
  client.Disconnect();
}
