package dev.ferrule.s7.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.tables.internal.Addressing;
import java.nio.charset.Charset;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.UnsupportedCharsetException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * How one CPU's addresses and texts are to be understood.
 *
 * @param charset that of CHAR and STRING; null if the URI names none
 */
public record Dialect(CpuFamily family, @Nullable Charset charset) implements Addressing<Address> {
  public static final Dialect USUAL = new Dialect(CpuFamily.SIMATIC, null);

  private static final Pattern OF_S7_200 =
      Pattern.compile("%?(?:(SM)|(AI|AE|AQ|AA)W?(?=\\d)|([TCZ])(?=\\d))(.*)");
  private static final Pattern ANALOG_INPUT_ELSEWHERE = Pattern.compile("%?AI\\d+(\\.\\d+)?");
  private static final Pattern CELLS = Pattern.compile("\\d+(\\[\\d+])?(:.*)?");
  private static final int MAX_WARNINGS = 64;
  private static final Set<String> WARNED_OF = ConcurrentHashMap.newKeySet();

  public static Dialect in(DeviceUri uri) {
    return new Dialect(
        CpuFamily.in(uri), uri.text("charset").map(name -> charset(name, uri)).orElse(null));
  }

  private static Charset charset(String name, DeviceUri uri) {
    String advice = "Give one that has ASCII in it, such as windows-1252, windows-1251 or gbk.";
    try {
      Charset charset = Charset.forName(name);
      if (charset.canEncode()
          && Arrays.equals("Az 0".getBytes(charset), "Az 0".getBytes(US_ASCII))) {
        return charset;
      }
    } catch (IllegalCharsetNameException | UnsupportedCharsetException e) {
      // Refused below.
    }
    throw uri.invalid("charset", advice);
  }

  /**
   * Gives nothing for text that is not meant as an address.
   *
   * @throws UsageException for a broken one
   */
  public Optional<Address> parse(String text) {
    return parse(text, null);
  }

  public Address require(String text) {
    return require(text, null);
  }

  @Override
  public Target<Address> resolve(String text, String type) {
    Address address = require(text, type.isEmpty() ? null : Shape.require(type));
    return new Target<>(address, address.shape().valueType(), address.access());
  }

  @Override
  public boolean knowsType(String type) {
    return Shape.parse(type).isPresent();
  }

  @Override
  public boolean isProgramBlock(String address) {
    return address.matches("(?i)(DB|FB|FC|OB|SFB|SFC|SDB|UDT|VAT) *\\d+");
  }

  private Address require(String text, @Nullable Shape declared) {
    return parse(text, declared)
        .orElseThrow(() -> Addresses.broken(text, Addresses.unknownSpelling()));
  }

  private Optional<Address> parse(String text, @Nullable Shape declared) {
    try {
      return Optional.ofNullable(anySpelling(Addresses.normalize(text), declared))
          .map(address -> address.withCharset(charset));
    } catch (UsageException e) {
      throw Addresses.broken(text, e);
    }
  }

  private @Nullable Address anySpelling(String text, @Nullable Shape declared) {
    Matcher own = OF_S7_200.matcher(text);
    if (family == CpuFamily.LOGO) {
      return Addresses.anySpelling(LogoNames.inVariableMemory(text, declared != null), declared);
    } else if (family.is200() && own.matches()) {
      return ofS7200(own, declared);
    } else if (text.matches("%?(SM[BWD]?\\d+(\\.\\d)?|A[IQ]W\\d+|(AQ|AM|NA?[IQ])\\d+)")) {
      throw new UsageException(
          "It is a name of the LOGO! or the S7-200. Add cpu=logo, cpu=200 or cpu=200-smart.");
    } else if (ANALOG_INPUT_ELSEWHERE.matcher(text).matches()
        && WARNED_OF.size() < MAX_WARNINGS
        && WARNED_OF.add(text)) {
      LoggerFactory.getLogger(Dialect.class)
          .warn(
              "{} is taken as an INT among the outputs, which are A in German. For an analog input, add cpu=logo, cpu=200 or cpu=200-smart.",
              text);
    }
    return Addresses.anySpelling(text, declared);
  }

  /**
   * Apart from their letters, an S7-200's own addresses are spelled like those of M memory. So they
   * are parsed as that, and then moved to their area.
   */
  private static @Nullable Address ofS7200(Matcher parts, @Nullable Shape declared) {
    String rest = parts.group(4);
    if (parts.group(1) != null) {
      Address flag = Addresses.anySpelling("M" + rest, declared);
      return flag == null
          ? null
          : new Address(Region.of(Area.SPECIAL_FLAGS), flag.offset(), flag.bit(), flag.shape());
    } else if (!CELLS.matcher(rest).matches()) {
      return null;
    }
    Address word =
        Addresses.anySpelling(
            "MW" + rest + (declared == null && !rest.contains(":") ? ":INT" : ""), declared);
    if (word == null
        || !List.of(DataType.INT, DataType.UINT, DataType.WORD).contains(word.shape().type())) {
      throw new UsageException("It holds a 16-bit integer. Leave the type out.");
    } else if (parts.group(3) != null) {
      return new Address(
          Region.of(parts.group(3).equals("T") ? Area.IEC_TIMERS : Area.IEC_COUNTERS),
          2 * word.offset(),
          0,
          word.shape());
    } else if (word.offset() % 2 != 0) {
      throw new UsageException("Analog values lie at even addresses, as in AIW16.");
    }
    boolean input = parts.group(2).equals("AI") || parts.group(2).equals("AE");
    return new Address(
        Region.of(input ? Area.ANALOG_INPUTS : Area.ANALOG_OUTPUTS),
        word.offset(),
        0,
        word.shape());
  }
}
