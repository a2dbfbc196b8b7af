// A plant on node-opcua's server: node server.js PORT FOLDER [shifted] [strict]
// "shifted" gives its namespace another number, and "strict" trusts no unknown client.
const path = require("node:path");
const fs = require("node:fs");
const ua = require("node-opcua");

const [port, folder, ...flags] = process.argv.slice(2);
const { DataType, StatusCodes, Variant, VariantArrayType } = ua;

/**
 * Adds a variable that prints each write.
 * @param {ua.Namespace} space
 * @param {ua.BaseNode} parent
 * @param {string} name
 * @param {ua.VariantOptions} first
 * @param {object} [more] further options of the node
 */
function variable(space, parent, name, first, more = {}) {
  const node = space.addVariable({
    componentOf: parent,
    browseName: name,
    nodeId: `s=${name}`,
    dataType: DataType[first.dataType],
    ...more,
  });
  node.setValueFromSource(first, StatusCodes.Good, new Date("2024-05-06T07:08:09.123Z"));
  node.on("value_changed", ({ value }) => {
    console.log(`wrote ${name} ${DataType[value.dataType]} ${JSON.stringify(value.toJSON().value)}`);
  });
  return node;
}

/** @param {ua.AddressSpace} all @param {ua.Namespace} space @param {ua.BaseNode} types */
async function addStructures(all, space, types) {
  const mode = space.addEnumerationType({ browseName: "Mode", enumeration: ["Off", "Hand", "Auto"] });
  variable(space, types, "Mode", { dataType: DataType.Int32, value: 2 }, { dataType: mode });

  const define = (name, partialDefinition) => {
    const type = space.createDataType({ browseName: name, isAbstract: false, subtypeOf: "Structure", partialDefinition });
    const encoding = space.addObject({ browseName: { name: "Default Binary", namespaceIndex: 0 }, encodingOf: type, typeDefinition: "DataTypeEncodingType" });
    return Object.assign(type, { encoding });
  };
  const builtin = (name) => ua.resolveNodeId(name);
  const step = define("Step", [
    { name: "Seconds", dataType: builtin("UInt16"), valueRank: -1 },
    { name: "Heat", dataType: builtin("Float"), valueRank: -1 },
  ]);
  const recipe = define("Recipe", [
    { name: "Title", dataType: builtin("String"), valueRank: -1 },
    { name: "Mode", dataType: mode.nodeId, valueRank: -1 },
    { name: "Steps", dataType: step.nodeId, valueRank: 1 },
  ]);
  const note = define("Note", [
    { name: "Author", dataType: builtin("String"), valueRank: -1, isOptional: true },
    { name: "Level", dataType: builtin("Int32"), valueRank: -1 },
    { name: "Due", dataType: builtin("Double"), valueRank: -1, isOptional: true },
  ]);
  // It has only the types that were there when it started, unless it is made to look again.
  all.$$extraDataTypeManager = undefined;
  await ua.ensureDatatypeExtracted(all);
  const object = (type, fields) => ({ dataType: DataType.ExtensionObject, value: all.constructExtensionObject(type, fields) });
  const steps = [{ seconds: 30, heat: 1.5 }, { seconds: 600, heat: 80 }];
  variable(space, types, "Recipe", object(recipe, { title: "Rye", mode: 1, steps }), { dataType: recipe });
  variable(space, types, "Note", object(note, { level: 3, due: 2.5 }), { dataType: note });
  variable(space, types, "AnyStructure", object(step, steps[0]), { dataType: "Structure" });
}

/** @param {ua.AddressSpace} all */
async function addPlant(all) {
  if (flags.includes("shifted")) {
    const decoy = all.registerNamespace("urn:test:decoy");
    variable(decoy, decoy.addObject({ organizedBy: all.rootFolder.objects, browseName: "Decoy" }), "Setpoint", { dataType: DataType.Float, value: -1 });
  }
  const space = all.registerNamespace("urn:test:plant");
  const folderOf = (browseName) => space.addObject({ organizedBy: all.rootFolder.objects, browseName });

  const boiler = folderOf("Boiler");
  variable(space, boiler, "Setpoint", { dataType: DataType.Float, value: 60 });
  const temperature = space.addAnalogDataItem({
    componentOf: boiler,
    browseName: "Temperature",
    description: "Of the water",
    dataType: "Double",
    engineeringUnits: ua.standardUnits.degree_celsius,
    engineeringUnitsRange: { low: -20, high: 150.5 },
  });
  temperature.setValueFromSource({ dataType: DataType.Double, value: 71.25 });
  variable(space, boiler, "In/Out", { dataType: DataType.Boolean, value: true }, { accessLevel: "CurrentRead", userAccessLevel: "CurrentRead" });
  for (const status of ["UncertainLastUsableValue", "BadSensorFailure", "BadNoCommunication"]) {
    const value = { dataType: DataType.Double, value: 1 };
    variable(space, boiler, status, value).setValueFromSource(value, StatusCodes[status]);
  }
  space
    .addMethod(boiler, {
      browseName: "Divide",
      nodeId: "s=Divide",
      inputArguments: [{ name: "a", dataType: DataType.UInt16 }, { name: "b", dataType: DataType.UInt16 }],
      outputArguments: [{ name: "quotient", dataType: DataType.UInt16 }, { name: "rest", dataType: DataType.UInt16 }],
    })
    .bindMethod(async ([a, b], _context) => {
      if (b.value === 0) return { statusCode: StatusCodes.BadInvalidArgument };
      const results = [Math.floor(a.value / b.value), a.value % b.value];
      return { statusCode: StatusCodes.Good, outputArguments: results.map((value) => ({ dataType: DataType.UInt16, value })) };
    });

  const types = folderOf("Types");
  const scalars = {
    Boolean: false, SByte: -128, Byte: 255, Int16: -32768, UInt16: 65535, Int32: -2147483648, UInt32: 4294967295,
    Int64: [0x80000000, 0], UInt64: [0xffffffff, 0xffffffff], Float: 14.2, Double: 0.1, String: "Größe",
    DateTime: new Date("2001-02-03T04:05:06.789Z"), Guid: "72962B91-FA75-4AE6-8D28-B404DC7DAF63",
    ByteString: Buffer.from([1, 254]), LocalizedText: { text: "Hello" },
  };
  for (const [name, value] of Object.entries(scalars)) {
    variable(space, types, name, { dataType: DataType[name], arrayType: VariantArrayType.Scalar, value });
  }
  variable(space, types, "Number", { dataType: DataType.Int16, value: 7 }, { dataType: "Number" });
  variable(space, types, "List", { dataType: DataType.Int16, arrayType: VariantArrayType.Array, value: [1, 2, 3] }, { valueRank: 1, arrayDimensions: [3] });
  variable(
    space, types, "Matrix",
    new Variant({ dataType: DataType.Double, arrayType: VariantArrayType.Matrix, dimensions: [2, 3], value: [1, 2, 3, 4, 5, 6] }),
    { valueRank: 2, arrayDimensions: [2, 3] },
  );
  await addStructures(all, space, types);

  const many = folderOf("Many");
  for (let i = 0; i < Number(process.env.MANY ?? 1200); i++) {
    variable(space, many, `V${i}`, { dataType: DataType.Int32, value: i });
  }
}

async function main() {
  const manager = (name, automaticallyAcceptUnknownCertificate) =>
    new ua.OPCUACertificateManager({ rootFolder: path.join(folder, name), automaticallyAcceptUnknownCertificate });
  const server = new ua.OPCUAServer({
    port: Number(port),
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    resourcePath: "/plant",
    registerServerMethod: ua.RegisterServerMethod.HIDDEN,
    serverCertificateManager: manager("pki", !flags.includes("strict")),
    userCertificateManager: manager("users", true),
    userManager: { isValidUser: (name, password) => name === "operator" && password === "sésame" },
    defaultSecureTokenLifetime: Number(process.env.TOKEN_MILLIS ?? 600000),
    serverCapabilities: { minSupportedSampleInterval: 10, maxSessions: 5, operationLimits: { maxNodesPerRead: 100, maxNodesPerBrowse: 50, maxMonitoredItemsPerCall: 100 } },
  });
  await server.initialize();
  await addPlant(server.engine.addressSpace);
  server.on("session_activated", (session) => {
    const { securityPolicy, securityMode } = session.channel;
    const user = session.userIdentityToken.constructor.name;
    console.log(`session ${securityPolicy.split("#")[1]} ${ua.MessageSecurityMode[securityMode]} ${user}`);
  });
  server.on("session_closed", () => console.log("closed a session"));
  await server.start();
  const certificate = new (require("node:crypto").X509Certificate)(fs.readFileSync(server.certificateFile));
  console.log(`listening ${certificate.fingerprint256}`);
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
