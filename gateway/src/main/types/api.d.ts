// What the HTTP API gives the page; see docs/reference/gateway-api.md. Only the type checker reads this.

declare namespace Api {
  type Value = null | boolean | number | bigint | string | Value[] | { [member: string]: Value };

  interface Reading {
    value: Value;
    unit: string;
    quality: string;
    time: string;
    error?: string;
  }

  interface Point {
    device: string;
    point: string;
    type: string;
    unit: string;
    description: string;
    kind: 'gauge' | 'counter';
    min?: number | bigint;
    max?: number | bigint;
    choices?: string[];
    writable: boolean;
    reading?: Reading;
  }

  type DeviceState = 'starting' | 'ok' | 'degraded' | 'unreachable';

  interface Device {
    name: string;
    uri: string;
    state: DeviceState;
    points: number;
    missedCycles: number;
    lastError?: string;
    lastErrorTime?: string;
  }

  type Faults = Record<'errors' | 'retries' | 'timeouts' | 'garbled' | 'late', number>;

  interface Minute extends Faults {
    from: string;
    to: string;
  }

  /** A device that has only computed points has none of the optional members. */
  interface Diagnostics extends Device, Partial<Faults> {
    requests?: number;
    connects?: number;
    missedKeepAlives?: number;
    replySeconds?: number;
    minutes?: Minute[];
    line?: string;
    lineBusy?: number;
    lineShare?: number;
    lineDevices?: number;
    busiest?: { name: string; lineShare: number }[];
  }

  interface Summary {
    from: string;
    to: string;
    increase: number | bigint | null;
    coverage: number;
    unit: string;
  }

  interface Alarm {
    name: string;
    description: string;
    when: string;
    state: 'set' | 'clear' | 'unknown';
    error?: string;
    lastChange?: { time: string; value: boolean; values: Record<string, Value> };
  }

  interface History {
    bytes: number;
    readings: number;
    stored: number;
    dropped: number;
    limitedBy: 'none' | 'age' | 'size' | 'disk';
    readingsFrom?: string;
    quartersFrom?: string;
    hoursFrom?: string;
    toMigrate?: number;
    warning?: string;
    error?: string;
  }

  interface Output {
    connected: boolean;
    sent: number;
    waiting: number;
    dropped: number;
    error?: string;
  }

  interface Health {
    status: 'ok' | 'degraded' | 'failing';
    time: string;
    devices: Partial<Record<DeviceState, number>>;
    alarms: Partial<Record<Alarm['state'], number>>;
    history: History;
    alarmHistory?: History;
    outputs: Record<string, Output>;
  }

  interface WriteAnswer {
    value?: Value;
    outcome?: string;
    error?: string;
  }

  interface Trace {
    lines: { time: string; text: string }[];
    dropped: number;
    next: number;
  }

  interface Field {
    name: string;
    value: string;
    bit: number;
    bits: number;
    fields: Field[];
  }

  interface Decoded {
    bytes?: string;
    tree?: Field;
    partial?: Field;
    error?: string;
    path?: string;
    bit?: number;
    leftOver?: number;
    skipped?: number;
    hint?: string;
    suggestion?: string;
  }
}
