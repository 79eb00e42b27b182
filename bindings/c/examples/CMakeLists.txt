cmake_minimum_required(VERSION 3.18)
project(wynn_examples C)

find_package(wynn REQUIRED)
add_executable(questionnaire questionnaire.c)
target_link_libraries(questionnaire PRIVATE wynn::wynn)
