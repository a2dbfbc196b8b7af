package dev.ferrule.schema.internal;

import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.schema.internal.expr.Formula;
import dev.ferrule.schema.internal.expr.Input;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns each {@code fetchGroup} into one input, which its members read in place of their own. */
final class FetchGroups {
  private record Member(Declaration field, AddressRange range) {}

  private final Map<String, Input> inputs = new HashMap<>();

  FetchGroups(Map<Declaration, Formula> formulas, int maxRegisters, Problems problems) {
    Map<String, List<Member>> groups = new LinkedHashMap<>();
    formulas.forEach(
        (field, formula) -> {
          if (!field.fetchGroup.isEmpty()) {
            for (AddressRange range : formula.ranges()) {
              groups
                  .computeIfAbsent(field.fetchGroup, name -> new ArrayList<>())
                  .add(new Member(field, range));
            }
          }
        });
    groups.forEach((name, members) -> join(name, members, maxRegisters, problems));
  }

  List<Input> widen(List<Input> own) {
    return own.stream().map(input -> inputs.getOrDefault(input.fetchGroup(), input)).toList();
  }

  private void join(String name, List<Member> members, int maxRegisters, Problems problems) {
    members.sort((a, b) -> a.range().compareTo(b.range()));
    AddressRange whole = members.get(0).range();
    int limit = whole.table().holdsBits() ? maxRegisters * Short.SIZE : maxRegisters;
    for (Member member : members) {
      AddressRange range = member.range();
      YamlNode key = member.field().keys.required("fetchGroup");
      if (range.table() != whole.table() || whole.through(range).count() > limit) {
        key.error(
            "No request of at most %s can read both %s and %s. Divide the group %s."
                .formatted(limit, whole, range, Texts.quote(name)));
        return;
      }
      if (range.start() > whole.end()) {
        problems.warning(
            key.location(),
            "The group has a gap between %s and %s, which the device must let be read."
                .formatted(whole, range));
      }
      whole = whole.through(range);
    }
    boolean immutable = members.stream().allMatch(member -> member.field().immutable);
    inputs.put(name, new Input(whole, immutable, name));
  }
}
