// node-opcua's client: node client.js URL FOLDER MODE[:USER:PASSWORD] STEP...
// A step is a word and its arguments, joined by "|". Each prints lines that start with "> ".
const path = require("node:path");
const ua = require("node-opcua");

const [url, folder, access, ...steps] = process.argv.slice(2);
const { AttributeIds, DataType } = ua;

/** @param {...unknown} words */
const say = (...words) => console.log(">", ...words);

/** @param {string} name */
const id = (name) => `ns=2;s=${name}`;

/** @param {ua.DataValue} result */
function show({ statusCode, value }) {
  const plain = ArrayBuffer.isView(value.value) ? Array.from(value.value) : value.value;
  return `${statusCode.name} ${DataType[value.dataType]} ${JSON.stringify(plain)}`;
}

/** @type {Record<string, (session: ua.ClientSession, ...args: string[]) => Promise<void>>} */
const actions = {
  async browse(session, nodeId = "ObjectsFolder", prefix = "") {
    const { references } = await session.browse({ nodeId, referenceTypeId: "Organizes", resultMask: 63 });
    for (const { nodeId: child, browseName } of references.filter((one) => one.nodeId.namespace === 2)) {
      say(prefix + browseName.name, child.toString());
      await actions.browse(session, child, `${prefix}${browseName.name}/`);
    }
  },
  async describe(session, name) {
    const attributes = ["DataType", "UserAccessLevel", "Description"];
    const [type, level, text] = await session.read(attributes.map((one) => ({ nodeId: id(name), attributeId: AttributeIds[one] })));
    const item = await ua.readUAAnalogItem(session, id(name));
    const { engineeringUnits: unit, engineeringUnitsRange: range } = item;
    say(name, DataType[type.value.value.value], `access=${level.value.value}`, unit?.displayName.text, unit?.unitId, range?.low, range?.high, text.value.value.text);
  },
  async read(session, name) {
    const result = await session.read({ nodeId: id(name), attributeId: AttributeIds.Value });
    say(name, show(result), result.sourceTimestamp?.toISOString());
  },
  async until(session, name, wanted) {
    while (!show(await session.read({ nodeId: id(name), attributeId: AttributeIds.Value })).endsWith(wanted));
    await actions.read(session, name);
  },
  async write(session, name, type, json) {
    const value = { value: { dataType: DataType[type], value: JSON.parse(json) } };
    say("write", name, (await session.write({ nodeId: id(name), attributeId: AttributeIds.Value, value })).name);
  },
  async history(session, name, last) {
    const { statusCode, historyData } = await session.readHistoryValue(id(name), new Date(Date.now() - 3600e3), new Date(Date.now() + 60e3), { returnBounds: false });
    const values = [...new Set(historyData.dataValues.map(show))].join(", ");
    if (statusCode.isBad() || values.endsWith(last)) say("history", statusCode.name, values);
    else await actions.history(session, name, last);
  },
  async watch(session, name) {
    const subscription = await session.createSubscription2({ requestedPublishingInterval: 50, requestedMaxKeepAliveCount: 10, publishingEnabled: true });
    // A deadband in percent shows that the server can use the point's range.
    const filter = new ua.DataChangeFilter({ trigger: ua.DataChangeTrigger.StatusValue, deadbandType: ua.DeadbandType.Percent, deadbandValue: 1 });
    const item = await subscription.monitor({ nodeId: id(name), attributeId: AttributeIds.Value }, { samplingInterval: 0, queueSize: 10, filter }, ua.TimestampsToReturn.Both);
    item.on("changed", (result) => say("changed", show(result)));
    await new Promise(() => {});
  },
};

async function main() {
  const [mode, userName, password] = access.split(":");
  const client = ua.OPCUAClient.create({
    securityMode: ua.MessageSecurityMode[mode],
    securityPolicy: mode === "None" ? ua.SecurityPolicy.None : ua.SecurityPolicy.Basic256Sha256,
    clientCertificateManager: new ua.OPCUACertificateManager({ rootFolder: path.join(folder, "pki"), automaticallyAcceptUnknownCertificate: true }),
    connectionStrategy: { maxRetry: steps.some((step) => step.startsWith("watch")) ? -1 : 0, initialDelay: 100, maxDelay: 500 },
  });
  await client.connect(url);
  const session = await client.createSession(userName && { type: ua.UserTokenType.UserName, userName, password });
  for (const [action, ...args] of steps.map((step) => step.split("|"))) {
    await actions[action](session, ...args);
  }
  await session.close();
}

main().then(
  () => process.exit(0),
  (error) => {
    say("failed", error.message.replaceAll("\n", " "));
    process.exit(1);
  },
);
