package dev.ferrule.tables.internal;

import java.util.List;
import java.util.Map;

/** The columns of a tag list. */
enum TagColumn {
  NAME,
  ADDRESS,
  TYPE,
  UNIT,
  SCALE,
  COMMENT,
  ACCESS,
  /** Changes values in a way that a tag list cannot, so it must not just be ignored. */
  CONVERSION;

  static final Headings<TagColumn> HEADINGS =
      new Headings<>(
          Map.of(
              NAME, split("Name, Tag name, Tag, Symbol, Variable, Variablenname, Bezeichnung"),
              ADDRESS, split("Logical address, Logische Adresse, Address, Adresse, Addr, Operand"),
              TYPE, split("Data type, Datentyp, Type, Typ"),
              UNIT, split("Unit, Units, Einheit"),
              SCALE,
                  split(
                      "Scale, Scale factor, Scaling, Scaling factor, Multiplier, Factor, "
                          + "Skalierung, Skalierungsfaktor, Multiplikator, Faktor"),
              COMMENT, split("Comment, Kommentar, Description, Beschreibung, Bemerkung"),
              ACCESS, split("Access, Zugriff, R/W"),
              CONVERSION, split("Gain, Divisor, Divider, Division factor, Teiler")));

  private static List<String> split(String synonyms) {
    return List.of(synonyms.split(", "));
  }
}
