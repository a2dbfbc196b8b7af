package dev.ferrule.msr.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Reading;
import dev.ferrule.msr.MsrServerInfo;
import dev.ferrule.msr.internal.EventTags;
import dev.ferrule.msr.internal.frames.Tag;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server's messages that the protocol's description gives as examples. */
class DocumentExamplesTest {
  private static Tag tag(String text) {
    return Messages.read(text.replace('\'', '"')).get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <channel index='3' name='/osc/amplitude/0/0' datasize='8' typ='TDBL' bufsize='1000' task='0' HZ='100' time='1565346298.661905' value='1.358077306222715e-312' id='rk3'/> | float64 | 1.358077306223E-312
          <parameter index='4' name='/osc/amplitude/Limit' datasize='8' typ='TDBL' flags='7' mtime='0.000000' value='20'/> | float64 | 20.0
          <channel index='32' name='/SawTooth' datasize='1' typ='TUCHAR' bufsize='100' task='0' HZ='10'/> | uint8 |
          <parameter index='5' name='/Event/State' datasize='4' typ='TUINT_LIST' anz='5' cnum='5' rnum='1' orientation='VECTOR' dir='1' flags='7' mtime='0.000000' value='0,0,0,0,0'/> | uint32[5] | [0,0,0,0,0]
          <channel index='2' name='/osc/amplitude' datasize='8' typ='TDBL_MATRIX' anz='25' cnum='5' rnum='5' orientation='MATRIX_ROW_MAJOR' dir='1' bufsize='1000' task='0' HZ='100'/> | float64[5][5] |
          <parameter index='5' name='/Event/State' datasize='4' typ='TUINT_VECTOR' anz='5' mtime='1565276030.213719' value='56746,1,0,0,0'/> | uint32[5] | [56746,1,0,0,0]
          <channel index='29' name='/osc/derivative' comment='Derivative of [cos,sin]' datasize='8' typ='TDBL_LIST' anz='2' cnum='2' rnum='1' orientation='VECTOR' text='Derivative of [cos,sin]' dir='1' bufsize='1000' task='0' HZ='100' time='1565280630.398467' value='11.04316657549318,-5.031003686345138'/> | float64[2] | [11.04316657549318,-5.031003686345138]
          <parameter index='5' name='/Event/State' datasize='4' typ='TUINT_LIST' anz='5' cnum='5' rnum='1' orientation='VECTOR' flags='7' mtime='1565627429.852331' hexvalue='0100000000000000000000000000000001000000' pm='1'/> | uint32[5] | [1,0,0,0,1]
          <parameter typ='TDBL' hexvalue='182D4454FB210940'/> | float64 | 3.141592653589793
          <parameter typ='COMPOUND' datasize='2' hexvalue='ABCD'/> | bytes | abcd
          """)
  void variables(String text, String type, String value) {
    Variable variable = Variable.of(tag(text), 0);

    assertThat(variable.point().type()).hasToString(type);
    if (value != null) {
      assertThat(Messages.valueOf(tag(text), variable)).hasToString(value);
    }
  }

  @Test
  void theShortFormOfAMonitoredParameter() {
    Variable state = Variable.of(tag("<parameter typ='TUINT_LIST' anz='5'/>"), 0);
    Tag update =
        tag(
            "<parameter index='5' name='/Event/State' mtime='1565627438.417570'\n"
                + "hexvalue='0000000000000000000000000000000001000000' pm='1'/>");

    assertThat(Messages.valueOf(update, state)).hasToString("[0,0,0,0,1]");
  }

  @Test
  void theGreeting() {
    MsrServerInfo info =
        Peer.info(
            tag(
                """
                <connected name='MSR' host='lappi' app='PdServ Test' appversion='1.234'
                version='393226'
                features='pushparameters,binparameters,eventchannels,statistics,pmtime,
                aic,messages,polite,list,login,history,xsap'
                endian='little' recievebufsize='8192'/>"""));

    assertThat(info.application() + " " + info.version()).isEqualTo("PdServ Test 1.234");
    assertThat(info.features()).hasSize(12).contains("aic", "xsap");
  }

  @Test
  void data() {
    Tag data =
        tag(
            """
            <data group='9' level='0' time='1565613895.122557'>
            <time d='XWcUZ5ItuhU='/>
            <E c='29' d='-9.844291201868986,-5.137457097023935'/>
            </data>""");
    Variable signal = Variable.of(tag("<channel typ='TDBL_LIST' anz='2'/>"), 0);
    Reading reading =
        new DataDecoder(data, ByteOrder.LITTLE_ENDIAN, Instant.EPOCH)
            .decode(data.children().get(1), signal, 0)
            .reading(signal.point(), 0);

    assertThat(reading.value()).hasToString("[-9.844291201868986,-5.137457097023935]");
    assertThat(reading.time()).isEqualTo(Instant.ofEpochSecond(1565613927, 282534237));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <crit_error name='/Limit' index='3' seq='150' prio='0' time='1565386296.209379' text='Event message 3'/> | {event=set, index=3, priority=emergency, sequence=150, text=Event message 3}
          <crit_error name='/Limit' index='0' seq='4219' prio='0' time='1565389795.655814' text='Event message 1' id='mh'/> | {event=set, index=0, priority=emergency, sequence=4219, text=Event message 1}
          <warn name='/Limit' index='1' seq='7' prio='4' time='1565689720.991359' text='Event message 2'/> | {event=set, index=1, priority=warning, sequence=7, text=Event message 2}
          <reset name='/Limit' index='1' seq='8' time='1565689724.251307'/> | {event=reset, index=1, sequence=8}
          <crit_error path='/Event2' index='0' state='1' time='75683.785450' text='Single Event'/> | {event=set, index=0, priority=critical, text=Single Event}
          <warn num='1000' text='unknown command' command='silly'/> |
          """)
  void events(String text, String members) {
    assertThat(EventTags.fromTag(tag(text), Instant.EPOCH).map(History::members).map(Map::toString))
        .isEqualTo(Optional.ofNullable(members));
  }

  @Test
  void containers() {
    String stream =
        """
        <listing>
        <dir path="/Event"/>
        <channel index="32" name="/SawTooth" datasize="1" typ="TUCHAR"
        bufsize="100" task="0" HZ="10"/>
        <dir path="/Taskinfo"/>
        <dir path="/osc"/>
        </listing>
        <clients>
        <client name="lansim (192.168.22.56:52276)"
        apname="Persistent Manager, Version: 0.3.1"
        countin="19908501" countout="27337577"
        connectedtime="1282151176.659208"/>
        </clients>
        <message_history>
        <crit_error name="/Limit" index="1" seq="4196" prio="0"
        time="1565389793.155808" text="Event message 2"/>
        <reset name="/Limit" index="0" seq="4220" time="1565389796.195809"/>
        </message_history>
        <param_values value="1.2;10;1;0;20;56746,1,0,0,0"/>
        <ping time="1565257713.113707"/>
        <pu index="5"/>
        """;

    assertThat(Messages.read(stream))
        .map(tag -> tag.name() + " " + tag.children().size())
        .containsExactly(
            "listing 4", "clients 1", "message_history 2", "param_values 0", "ping 0", "pu 0");
  }
}
