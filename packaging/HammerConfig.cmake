# find_package(Hammer) defines the target Hammer::Hammer: Hammer's C++ interface, over Swage.

include("${CMAKE_CURRENT_LIST_DIR}/../../cmake/Swage/SwageConfig.cmake")

if(NOT TARGET Hammer::Hammer)
    add_library(Hammer::Hammer INTERFACE IMPORTED)
    set_target_properties(Hammer::Hammer PROPERTIES
        INTERFACE_COMPILE_FEATURES cxx_std_17
        INTERFACE_INCLUDE_DIRECTORIES "${Swage_INCLUDE_DIR}/swage/compat"
        INTERFACE_LINK_LIBRARIES Swage::Swage)
endif()
