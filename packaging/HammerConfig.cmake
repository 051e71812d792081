# find_package(Hammer) defines the target Hammer::Hammer: Hammer's C++ interface, over Swage.

include("${CMAKE_CURRENT_LIST_DIR}/../../cmake/Swage/SwageConfig.cmake")

if(NOT TARGET Hammer::Hammer)
    add_library(Hammer::Hammer INTERFACE IMPORTED)
    set_target_properties(Hammer::Hammer PROPERTIES
        INTERFACE_COMPILE_FEATURES cxx_std_17
        INTERFACE_INCLUDE_DIRECTORIES "${Swage_INCLUDE_DIR}/swage/compat"
        INTERFACE_LINK_LIBRARIES Swage::Swage)
endif()

# Version 1 has these names.
foreach(name Hammer HammerTools HammerBase HammerCore)
    if(NOT TARGET ${name})
        add_library(${name} INTERFACE IMPORTED)
        set_target_properties(${name} PROPERTIES INTERFACE_LINK_LIBRARIES Hammer::Hammer)
    endif()
endforeach()

set(HAMMER_VERSION 2.0.0)
set(HAMMER_INCLUDE_DIR "${Swage_INCLUDE_DIR}/swage/compat")
set(HAMMER_LIB_DIR "${CMAKE_CURRENT_LIST_DIR}/lib")
set(HAMMER_DATA_DIR "${Swage_DATA_DIR}")
