// Every feature of the language, in types small enough to work out by hand.
[constants [const uint 8 limit 3]]

[enum uint 8 Unit(uint 8 width, uint 8 code, Unit next, vstring label)
    ['0x01' CELSIUS ['2', '0x43', 'RAW',  '"C"']]
    [       RAW     ['1', '0x52', 'null', 'null']]
]
[enum string 16 Word ['"OK"' OK]]
[enum bit Flag ['false' OFF] ['true' ON]]
[enum Wide ['0xFFFFFFFF' ALL] ['0b10' TWO]]

[type Numbers
    [simple bit a] [simple int 7 b] [simple byte c] [simple uint 64 d] [simple int 24 e] [const int 8 f 0xFF]
]
[type Reals [simple float 16 a] [simple float 32 b] [simple float 64 c] [simple float 16 d encoding='"KNXFloat"']]
[type Digits
    [simple uint 24 a encoding='"ASCII"'] [simple uint 12 b encoding='"BCD"'] [unknown uint 4]
    [simple vuint c] [simple vint d] [simple time t]
]
[type Texts
    [simple string 32 a]
    [implicit uint 8 n 'STR_LEN(b)']
    [simple vstring 'n * 16' b encoding='"UTF-16LE"']
    [validation 'a + b != "no"' "not that"]
    [simple vstring 'remainingBytes * 8' c encoding='"ISO-8859-1"']
]
[type Enums [simple Unit a] [enum Unit b code] [simple Word c] [simple Flag d] [reserved uint 7 '0'] [simple Wide e]]
[type Sized [simple Unit unit] [array byte data count 'unit.next == null ? unit.width : unit.next.width + limit']]

[type Orders byteOrder='LITTLE_ENDIAN'
    [simple bit swapped] [reserved uint 7 spare '0x00']
    [simple int 24 a]
    [batchSet byteOrder='swapped ? LITTLE_ENDIAN : BIG_ENDIAN' [simple Pair b] [array uint 16 c count '1']]
    [simple Pair d]
    [simple uint 16 e byteOrder='BIG_ENDIAN']
]
[type Pair [simple uint 16 x]]

[type Arrays
    [implicit uint 8 n 'ARRAY_SIZE_IN_BYTES(a)']
    [array Pair a length 'n']
    [array bit b count '8']
    [array byte c terminated 'COUNT(_values) > 0 && _values[COUNT(_values) - 1] == 0xFF']
    [array int 8 d terminated 'atEnd']
]
[type Huge [simple uint 64 n] [array Pair a count 'n']]
[type Endless [array Empty a terminated 'atEnd']]
[type ManyEmpty [simple uint 32 n] [array Empty a count 'n']]
[type Empty]
[type Chain [simple uint 8 x] [optional Chain next]]

[type Items [implicit uint 8 size 'lengthInBytes'] [array Wrapper items count '2']]
[type Wrapper [simple Item item]]
[type Item
    [implicit uint 8 n 'COUNT(data)'] [assert uint 8 place '_curItem'] [array byte data count 'n']
    [padding uint 8 fill '0xEE' '_lastItem ? 0 : curPos % 2']
]

[type Optionals
    [simple uint 8 flags]
    [optional uint 8 a '(flags & 1) != 0']
    [optional Tagged('1') b]
    [optional uint 16 c encoding='"ASCII"' nullBytesHex='2020']
    [optional uint 8 d 'a == 9' rollback='false']
    [optional Pair e]
]
[type Tagged(uint 8 wanted) [simple uint 8 tag] [validation 'tag == wanted' shouldFail=false]]
[type Absent [simple bit has] [optional uint 7 n 'has'] [array byte data count '8 / n']]
[type Peeks [simple uint 4 a] [peek uint 4 b] [peek Tagged('1') c '1'] [simple uint 4 d] [simple uint 16 e]]

[discriminatedType Shape(bit reply)
    [abstract uint 8 size]
    [discriminator uint 4 kind] [discriminator uint 4 variant]
    [typeSwitch kind, reply
        ['1', 'true' *Dot [virtual uint 8 size '0']]
        ['2' *Box(bit reply)
            [typeSwitch variant
                ['1' *Small [simple uint 8 size]]
                [*Other [virtual uint 8 size 'variant']]
            ]
            [const uint 8 boxEnd 0xB0]
        ]
    ]
    [simple uint 8 trailer]
]
[type Shapes
    [simple Shape('true') a]
    [array byte b count 'a.size + a.discriminatorValues[0]']
    [simple ShapeBoxSmall('false') c]
    [validation 'CAST(a, "ShapeBox").boxEnd == 0xB0']
]
[dataIo Datum(Unit unit) [typeSwitch unit ['CELSIUS' INT [simple int 16 value]] ['RAW' INT [simple uint 8 value]]]]
[type Kept(uint 8 scale) [state scale] [simple uint 8 raw]]

[type Sums
    [simple uint 8 a] [simple uint 8 b]
    [implicit uint 8 precedence '2 + a * b - (a << 1 | 1) % 4']
    [implicit uint 8 power '2 ^ 3 ^ 0 + CEIL(a / 2.0) + a / 2']
    [implicit int 8 negative '-a / 2 + (a > b ? 1 : b > 9 ? 2 : 3)']
    [implicit float 32 real 'a / 2']
    [implicit uint 40 wide 'a * 0x40000000']
    [implicit uint 8 late 'doubled']
    [virtual uint 16 doubled 'lengthInBytes * 2']
]
[type Unsigned [simple uint 64 a] [validation 'a > 1 && a / 2 == a >> 1 && a + 0.0 > 1']]

[type Checked
    [const uint 8 start 0x02]
    [simple uint 8 n]
    [simple Rest body sizeInBytes='n']
    [checksum uint 8 sum 'CHECKSUM("SUM", n, n)']
    [checksum uint 16 crc 'CHECKSUM("CRC-16/XMODEM", body, body)' byteOrder='LITTLE_ENDIAN']
    [checksum uint 8 parity 'CHECKSUM("XOR")']
]
[type Rest [array Pair pairs terminated 'remainingBytes < 2']]

[type Manual
    [manual Unit a 'STATIC_CALL("any.prefix.readInverted", readBuffer)' 'STATIC_CALL("writeInverted", writeBuffer, a)' '8']
    [manual Pair b 'STATIC_CALL("readPair", readBuffer)' 'STATIC_CALL("writePair", writeBuffer, b)' '_value.b.lengthInBits']
    [manualArray uint 8 c count 'STATIC_CALL("low", b)' 'STATIC_CALL("readInverted", io)' 'STATIC_CALL("writeInverted", io, element)' 'COUNT(c)']
]
[type Unbound [simple bit call] [optional uint 7 a 'call && STATIC_CALL("nowhere", 1)']]
