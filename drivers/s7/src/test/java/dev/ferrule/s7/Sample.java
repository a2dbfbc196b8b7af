package dev.ferrule.s7;

import java.util.List;

/** A value of each type with its bytes, from captures where they have one and else worked out. */
record Sample(String type, String text, String hex) {
  static final List<Sample> ALL =
      """
      BYTE|200|c8
      USINT|42|2a
      SINT|-42|d6
      CHAR|ä|e4
      WORD|42424|a5b8
      UINT|42424|a5b8
      INT|-2424|f688
      WCHAR|Ω|03a9
      DWORD|4242442424|fcde88b8
      UDINT|4294967295|ffffffff
      DINT|-242442424|f18c9f48
      LWORD|18446744073709551615|ffffffffffffffff
      ULINT|9223372036854775808|8000000000000000
      LINT|-2|fffffffffffffffe
      REAL|3.141593|40490fdc
      LREAL|-2.5|c004000000000000
      STRING|hurz|fe046875727a
      WSTRING|wolf|00fe00040077006f006c0066
      TIME|PT1.234S|000004d2
      TIME|PT-0.001S|ffffffff
      LTIME|PT0.000000258S|0000000000000102
      S5TIME|PT8M24S|2504
      COUNTER|11|0011
      DATE|1998-03-28|0bc0
      TOD|15:36:30.123|035964ab
      LTOD|00:00:01|000000003b9aca00
      DATE_AND_TIME|2016-02-08T14:51:37.916|1602081451379162
      DT|1999-12-31T23:59:59|9912312359590006
      LDT|1970-01-01T00:00:01|000000003b9aca00
      DTL|2016-02-07T14:51:37.000000001|07e00207010e332500000001
      INT[3]|[1,-1,256]|0001ffff0100
      STRING(3)[2]|["ab","c"]|030261620000030163
      """
          .lines()
          .map(line -> line.split("\\|", -1))
          .map(cells -> new Sample(cells[0], cells[1], cells[2]))
          .toList();
}
