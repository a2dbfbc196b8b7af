package dev.ferrule.opcua.internal.server;

import java.util.HashMap;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;

/**
 * Units as OPC UA gives them: a text, and for the common ones the code of UNECE Recommendation 20.
 */
final class Units {
  private static final String UNECE = "http://www.opcfoundation.org/UA/units/un/cefact";
  private static final int NO_CODE = -1;

  /** Pairs of a symbol and its code. */
  private static final String TABLE =
      """
      V VLT  kV KVT  mV 2Z  A AMP  mA 4K  Hz HTZ  Ω OHM  W WTT  kW KWT  MW MAW
      VA D46  kVA KVA  var D44  kvar KVR  Wh WHR  kWh KWH  MWh MWH  Ah AMH
      °C CEL  °F FAH  K KEL  Pa PAL  kPa KPA  bar BAR  mbar MBR  % P1
      ms C26  s SEC  min MIN  h HUR  mm MMT  m MTR  m/s MTS  kg KGM  l LTR  m³ MTQ  m³/h MQH
      """;

  private static final Map<String, Integer> CODES = new HashMap<>();

  static {
    String[] words = TABLE.strip().split("\\s+", -1);
    for (int i = 0; i < words.length; i += 2) {
      // The standard packs a code's letters into an integer.
      CODES.put(words[i], words[i + 1].chars().reduce(0, (packed, letter) -> packed << 8 | letter));
    }
  }

  private Units() {}

  static EUInformation describe(String unit) {
    LocalizedText text = new LocalizedText(null, unit);
    return new EUInformation(UNECE, CODES.getOrDefault(unit, NO_CODE), text, text);
  }
}
