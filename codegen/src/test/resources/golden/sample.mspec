// What a reading is measured in.
[enum uint 8 Unit(uint 8 width)
    ['0x01' CELSIUS ['2']] // Tenths of a degree.
    ['0x02' RAW     ['1']]
]

// One frame on the line.
[type Frame(bit reply)
    [const    uint 8  start 0x7E]
    [reserved uint 4  '0']
    [simple   uint 12 station] // 0 is a broadcast.
    [implicit uint 8  length 'body.lengthInBytes']
    [simple   Body('reply') body sizeInBytes='length']
    [checksum uint 16 crc 'CHECKSUM("CRC-16/MODBUS")' byteOrder='LITTLE_ENDIAN']
]

[discriminatedType Body(bit reply)
    [discriminator uint 8 operation]
    [typeSwitch operation, reply
        ['0x01', 'false' Ask
            [simple Unit unit]
        ]
        ['0x01', 'true' Answer
            [simple Unit   unit]
            [array  int 16 values count 'remainingBytes / unit.width']
        ]
        [Other
            [array byte data count 'remainingBytes']
        ]
    ]
]
