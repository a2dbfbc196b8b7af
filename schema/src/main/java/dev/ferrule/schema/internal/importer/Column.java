package dev.ferrule.schema.internal.importer;

import dev.ferrule.tables.internal.Headings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** What a column of a register table can mean. Some, like Type and Size, mean several things. */
enum Column {
  REGISTER(
      "Register, Register Nr, Register No, Register number, Registernummer, Reg, Reg No, Reg Nr, Modbus register,"
          + " Start register, Address (Register), Register (dec), Register (dez), Modicon, Modicon address,"
          + " PLC address, Holding register, Input register, Registers address"),
  ADDRESS(
      "Address, Adresse, Register address, Registeradresse, Modbus address, Modbus-Adresse, Start address,"
          + " Startadresse, Starting address, Addr, Adr, Reg addr, Address (dec), Address (decimal), Adresse (dez),"
          + " Adresse (dezimal), ADR (DEC), Dec, Dez, Decimal address, Wire address, PDU address, Protocol address,"
          + " Protokolladresse, Data address"),
  HEX(
      "Address (hex), Adresse (hex), ADR (HEX), Addr (hex), Hex address, Hex-Adresse, Register (hex),"
          + " Register address (hex), Registeradresse (hex), Start address (hex), Startadresse (hex),"
          + " Modbus address (hex), Wire address (hex), PDU address (hex), Hex, Hexadecimal"),
  HIGH_BYTE("Hi Byte, High byte, Start address Hi Byte, Address Hi Byte, Address Hi, Hi"),
  LOW_BYTE("Lo Byte, Low byte, Start address Lo Byte, Address Lo Byte, Address Lo, Lo"),
  ID("ID"),
  OFFSET("Offset"),
  BIT("Bit, Bit No, Bit Nr, Bit number, Bitnummer"),
  TABLE(
      "Register type, Registertyp, Registerart, Table, Tabelle, Object type, Objekttyp, Modbus type, Area"),
  FUNCTION(
      "Function code, Function codes, Funktionscode, Funktionscodes, FC, Read FC, Modbus function, Function, Funktion"),
  NAME(
      "Name, Signal name, Parameter name, Register name, Variable name,"
          + " Point name, Tag name, Title, Titel, Bezeichnung, Parameter, Datenpunkt, Data point, Signal, Variable,"
          + " Tag, Label, Designation, Measurement, Messwert, Messgröße, Item"),
  DESCRIPTION("Description, Beschreibung, Meaning, Bedeutung, Content, Inhalt, Text"),
  INFO("Info, Information, Details"),
  NOTES(
      "Notes, Note, Remarks, Remark, Comment, Comments, Bemerkung, Bemerkungen, Kommentar, Hinweis, Hinweise, Anmerkung, Anmerkungen"),
  DATA_TYPE("Data type, Datentyp, Value type, Variable type"),
  TYPE("Type, Typ"),
  FORMAT("Format, Data format, Datenformat"),
  SIZE("Size, Size of variable, Größe, Groesse, Data size"),
  LENGTH(
      "Length, Len, Länge, Laenge, Quantity, Qty, Count, Anzahl, Anzahl Register, Registeranzahl, Registers, Regs, Words,"
          + " Number of registers, No of registers, Register count, Data length, CNT, Bytes"),
  SCALE(
      "Factor, Faktor, Gain, Scale, Scale factor, Scaling, Scaling factor, Skalierung, Skalierungsfaktor,"
          + " Umrechnungsfaktor, Multiplier, Multiplikator, Multiplication factor, Division factor, Divisor, Divider,"
          + " Teiler, Resolution, Auflösung, Aufloesung, Coefficient, SF"),
  DECIMALS("Decimals, Decimal places, Nachkommastellen, Dezimalstellen"),
  FORMULA("Formula, Formel, Conversion, Umrechnung"),
  ORDER("Word order, Byte order, Order, Wortreihenfolge, Bytereihenfolge, Endianness"),
  UNIT("Unit, Units, Einheit, Einheiten, Engineering unit, Unit of measurement, Maßeinheit"),
  ACCESS(
      "Access, Zugriff, R/W, Read/Write, RO/RW, Lesen/Schreiben, L/S, Access type, Access mode, Zugriffsart, Action, Mode, Attribute, Permission"),
  MIN("Min, Minimum, Min value, Minimum value, Minimalwert, Min Wert, Lower limit, Untergrenze"),
  MAX("Max, Maximum, Max value, Maximum value, Maximalwert, Max Wert, Upper limit, Obergrenze"),
  RANGE(
      "Range, Valid range, Value range, Setting range, Wertebereich, Bereich, Einstellbereich, Limits"),
  CODES("Mapping, Values, Werte, Codes, Enum, Options, Value, Wert"),
  MARKER(
      "Not available, Not implemented, NaN, NaN value, Invalid value, Ungültig, Nicht verfügbar"),
  DEFAULT("Default, Default value, Standard, Standardwert, Werkseinstellung");

  static final Headings<Column> HEADINGS =
      new Headings<>(
          Arrays.stream(values())
              .collect(
                  Collectors.toMap(
                      column -> column, column -> List.of(column.synonyms.split(", ")))));

  private final String synonyms;

  Column(String synonyms) {
    this.synonyms = synonyms;
  }
}
