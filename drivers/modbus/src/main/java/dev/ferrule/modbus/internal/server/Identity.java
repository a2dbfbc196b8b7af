package dev.ferrule.modbus.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.frames.IdentifyReply;
import dev.ferrule.modbus.internal.frames.IdentifyRequest;
import dev.ferrule.modbus.internal.frames.IdentityObject;
import dev.ferrule.modbus.internal.frames.Pdu;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Answers function 43/14 from a unit's objects. */
final class Identity {
  private static final int ONE_OBJECT = 4;

  /** The highest object id of the basic, regular and extended level. */
  private static final List<Integer> LAST_IDS = List.of(0x02, 0x7F, 0xFF);

  private static final int SERVES_SINGLE_OBJECTS = 0x80;
  private static final int MORE_FOLLOWS = 0xFF;
  private static final int ROOM = Functions.MAX_PDU_BYTES - 7;

  private Identity() {}

  static Pdu reply(Map<Integer, String> identification, IdentifyRequest request) {
    NavigableMap<Integer, String> all = new TreeMap<>(identification).subMap(0, true, 0xFF, true);
    int level =
        all.isEmpty()
            ? 1
            : 1 + (int) LAST_IDS.stream().filter(last -> all.lastKey() > last).count();
    List<IdentityObject> objects = new ArrayList<>();
    int used = 0;
    for (Map.Entry<Integer, String> entry : chosen(all, request).entrySet()) {
      IdentityObject object = new IdentityObject(entry.getKey(), entry.getValue().getBytes(UTF_8));
      used += object.lengthInBytes();
      if (used > ROOM && !objects.isEmpty()) {
        return new IdentifyReply(
            request.access(), level | SERVES_SINGLE_OBJECTS, MORE_FOLLOWS, object.id(), objects);
      }
      objects.add(object);
    }
    return new IdentifyReply(request.access(), level | SERVES_SINGLE_OBJECTS, 0, 0, objects);
  }

  private static Map<Integer, String> chosen(
      NavigableMap<Integer, String> all, IdentifyRequest request) {
    int id = request.objectId();
    if (request.access() < 1 || request.access() > ONE_OBJECT) {
      throw new ModbusException(ModbusException.ILLEGAL_VALUE);
    } else if (request.access() < ONE_OBJECT) {
      NavigableMap<Integer, String> level = all.headMap(LAST_IDS.get(request.access() - 1), true);
      return level.containsKey(id) ? level.tailMap(id, true) : level;
    } else if (!all.containsKey(id)) {
      throw new ModbusException(ModbusException.ILLEGAL_ADDRESS);
    }
    return all.subMap(id, true, id, true);
  }
}
