#:mute
#! Renders the tables of pysvd/_tables, which the build imports under the names of their files.

#:set TYPE_OF = {bool: "logical", int: "integer", float: "real(dp)", records.Long: "integer(long)"}
#:set LITERAL = {&
    & "logical": lambda x: ".true." if x else ".false.", "integer": int, &
    & "real(dp)": lambda x: f"{x!r}_dp", "integer(long)": int}

#! The components of a derived type, from a record.
#:def components(record)
#:for name, kind in record.__annotations__.items()
${TYPE_OF[kind]}$ :: ${name}$ = ${LITERAL[TYPE_OF[kind]](record._field_defaults[name])}$
#:endfor
#:enddef

#! Named constants, from an enumeration.
#:def constants(enumeration)
#:for member in enumeration
integer, parameter, public :: ${member.name.lower()}$ = ${member.value}$
#:endfor
#:enddef

#:endmute
