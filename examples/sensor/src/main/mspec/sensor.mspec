// What a reading is measured in.
[enum uint 8 Unit
    ['0x01' CELSIUS]
    ['0x02' PERCENT]
]

// One frame on a line of imaginary sensors.
[type Frame
    [const    uint 8  start   0x7E]
    [simple   uint 8  station] // 0 is a broadcast.
    [implicit uint 8  length  'body.lengthInBytes']
    [simple   Body    body    sizeInBytes='length']
    [checksum uint 16 crc     'CHECKSUM("CRC-16/MODBUS", station)' byteOrder='LITTLE_ENDIAN']
]

[discriminatedType Body
    [discriminator uint 8 operation]
    [typeSwitch operation
        ['0x01' Ask
            [simple uint 8 channel]
        ]
        ['0x81' Answer
            [array Reading readings terminated 'atEnd']
        ]
        // Any other operation survives as it came.
        [Other
            [array byte data count 'remainingBytes']
        ]
    ]
]

[type Reading
    [simple  Unit     unit]
    [simple  int 16   tenths]
    [virtual float 32 value 'tenths / 10']
]
